"""Streaming pieces that several modems share. Nothing here imports GNU Radio."""
