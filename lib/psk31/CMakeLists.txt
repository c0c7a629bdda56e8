# In signal order.
modemkit_add_kernel(psk31
    history.cc acquisition.cc inverse_agc.cc differential.cc language.cc search.cc fading.cc
    impostors.cc squelch.cc lock.cc meter.cc text_gate.cc demodulator.cc)
