"""Modems for GNU Radio."""
