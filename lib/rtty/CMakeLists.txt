# In signal order.
modemkit_add_kernel(rtty
    finder.cc tone_filters.cc sender.cc search.cc demodulator.cc acquisition.cc receiver.cc)
