# In signal order.
modemkit_add_kernel(packet
    discriminator.cc
    front_end.cc trellis.cc tracker.cc coherent.cc
    noncoherent.cc slicer.cc
    hdlc.cc deframer.cc demodulator.cc)
