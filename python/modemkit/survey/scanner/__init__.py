"""Sweeping a range of frequencies, and finding the signals in it."""
