# In signal order.
modemkit_add_kernel(cohpsk
    waveform.cc front_end.cc search.cc acquisition.cc matched_filter.cc tracker.cc squelch.cc
    levels.cc smoother.cc paths.cc equaliser.cc lock.cc demodulator.cc source_decoder.cc
    source_estimator.cc)
