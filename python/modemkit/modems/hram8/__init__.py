"""HRAM8: a byte at a time, as the levels of nine harmonics."""
