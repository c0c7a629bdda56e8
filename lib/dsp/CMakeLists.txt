modemkit_add_kernel(dsp downconverter.cc)
