"""The scanner as a block."""
