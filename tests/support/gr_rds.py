"""gr-rds as a receiver. It has no demodulator, so this follows its example flowgraph's."""

import math

import numpy as np
import pmt
import rds
from gnuradio import analog, blocks, digital, gr
from gnuradio import filter as filters

_RATE = 19000  # 16 samples a bit


def _discriminator(rate):
    return [
        filters.fir_filter_ccf(1, filters.firdes.low_pass(1, rate, 100e3, 20e3)),
        analog.quadrature_demod_cf(rate / (2 * math.pi * 75e3)),
    ]


def _demodulator(rate):
    chip = np.array(filters.firdes.root_raised_cosine(1, _RATE, _RATE / 8, 1, 151))
    bpsk = digital.constellation_bpsk().base()
    return [
        filters.freq_xlating_fir_filter_fcc(
            10, filters.firdes.low_pass(1, rate, 7500, 5000), 57e3, rate
        ),
        filters.rational_resampler_ccc(_RATE, rate // 10),
        filters.fir_filter_ccc(1, chip[:-8] - chip[8:]),
        analog.agc_cc(2e-3, 0.585, 53),
        digital.symbol_sync_cc(digital.TED_ZERO_CROSSING, 16, 0.01, 1, 1, 0.1, 1, bpsk),
        digital.constellation_receiver_cb(bpsk, 2 * math.pi / 100, -0.002, 0.002),
        digital.diff_decoder_bb(2),
    ]


def receive(path, rate, is_iq=False):
    """The whole groups in a WAV file of a multiplex, or of I/Q at about 250 kHz."""
    graph, source = gr.top_block(), blocks.wavfile_source(str(path))
    chain = [source]
    if is_iq:
        chain += [blocks.float_to_complex(), *_discriminator(rate)]
        graph.connect((source, 1), (chain[1], 1))
    decoder, store = rds.decoder(False, False), blocks.message_debug()
    graph.connect(*chain, *_demodulator(rate), decoder)
    graph.msg_connect(decoder, "out", store, "store")
    graph.run()
    vectors = [pmt.cdr(store.get_message(index)) for index in range(store.num_messages())]
    stored = np.array([pmt.u8vector_elements(vector)[:8] for vector in vectors], int)
    return stored.reshape(-1, 4, 2) @ [256, 1]
