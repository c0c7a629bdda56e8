"""Waveforms and protocols, a folder per mode. Nothing here imports GNU Radio."""
