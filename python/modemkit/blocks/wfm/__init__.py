"""Broadcast FM in stereo, made of GNU Radio's own blocks. RDS rides on the same stages."""
