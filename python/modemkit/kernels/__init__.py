"""C++ kernels, built from lib/. They take arrays and know nothing of GNU Radio."""
