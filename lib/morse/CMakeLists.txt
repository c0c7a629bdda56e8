# In signal order.
modemkit_add_kernel(morse
    passband.cc carriers.cc canceller.cc history.cc lines.cc
    baseband.cc gain.cc fast_fading.cc matched_filter.cc pitch_track.cc energy_detector.cc
    speed.cc fist.cc durations.cc segmentation.cc code_tree.cc trellis.cc traceback.cc language.cc
    lattice.cc null_models.cc coupling.cc hypothesis.cc
    regularity.cc squelch.cc acquisition.cc decoder.cc)

# Lets the compiler vectorise loops that compare floats.
target_compile_options(morse_kernel PRIVATE -fno-trapping-math)
