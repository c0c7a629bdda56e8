"""Morse code: the table, a keyer and a decoder."""
