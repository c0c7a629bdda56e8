# In signal order.
modemkit_add_kernel(rds
    front_end.cc carrier.cc timing.cc weigher.cc demodulator.cc
    block_sync.cc candidates.cc expectations.cc deframer.cc)
