"""Blocks for RDS. FM and the stereo multiplex are those of wfm."""
