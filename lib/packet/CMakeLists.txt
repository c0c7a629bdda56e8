# In signal order.
modemkit_add_kernel(packet
    discriminator.cc front_end.cc trellis.cc tracker.cc hdlc.cc deframer.cc demodulator.cc)

# So that a MODEMKIT_SIMD function may inline its helpers.
target_compile_options(packet_kernel PRIVATE -fno-semantic-interposition)
