"""Thin GNU Radio blocks around the modems, and receivers and transmitters made of them."""
