modemkit_add_kernel(cohpsk demodulator.cc)
