"""Blocks for Morse."""
