# In signal order.
modemkit_add_kernel(psk31
    history.cc acquisition.cc language.cc search.cc fading.cc squelch.cc lock.cc meter.cc
    demodulator.cc)
