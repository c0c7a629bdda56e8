modemkit_add_kernel(wfm constant_modulus.cc equaliser.cc)
