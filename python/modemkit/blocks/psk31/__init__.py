"""Blocks for PSK31."""
