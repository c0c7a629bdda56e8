"""Packet radio: AX.25 frames on 1200 baud AFSK."""
