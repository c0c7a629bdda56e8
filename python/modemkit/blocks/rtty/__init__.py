"""Blocks for RTTY."""
