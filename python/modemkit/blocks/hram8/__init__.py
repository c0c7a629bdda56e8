"""Blocks for HRAM8."""
