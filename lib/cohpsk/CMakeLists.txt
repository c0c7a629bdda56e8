# In signal order.
modemkit_add_kernel(cohpsk
    waveform.cc front_end.cc search.cc acquisition.cc matched_filter.cc tracker.cc squelch.cc
    levels.cc smoother.cc paths.cc equaliser.cc lock.cc demodulator.cc)

# Without this, position-independent code may not inline one function into another, and a
# MODEMKIT_SIMD function would call helpers that were compiled without AVX2.
target_compile_options(cohpsk_kernel PRIVATE -fno-semantic-interposition)
