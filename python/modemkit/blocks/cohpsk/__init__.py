"""Blocks for cohpsk. The demodulator is a C++ block, in lib/blocks."""
