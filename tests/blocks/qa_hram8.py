import numpy as np
import pmt
import pytest
from gnuradio import blocks, modemkit
from gnuradio.modemkit.blocks.endpoints import array_source
from gnuradio.modemkit.errors import RefusalError
from support.graphs import run_block
from support.hram8_published import modulate

DATA = np.random.default_rng(1).bytes(300)


def sent_by(*chain, sink=blocks.vector_sink_f):
    graph, sink = modemkit.Flowgraph(), sink()
    graph.connect(*chain, sink)
    graph.run()
    return np.array(sink.data()), [(tag.offset, str(tag.key)) for tag in sink.tags()]


def transmitter_of(data, **settings):
    transmitter = modemkit.hram8_transmitter(**settings)
    modulator, done = transmitter.modulator, pmt.cons(pmt.intern("done"), pmt.from_long(1))
    pdu = pmt.cons(pmt.PMT_NIL, pmt.init_u8vector(len(data), list(data)))
    modulator._post(pmt.intern("pdus"), pdu)
    modulator._post(pmt.intern("system"), done)
    return transmitter


@pytest.mark.parametrize("rate", [8000, 44100])
@pytest.mark.parametrize("is_stream", [False, True])
def test_audio_is_the_published_waveform_in_one_burst(rate, is_stream):
    if is_stream:
        chain = array_source(np.frombuffer(DATA, np.uint8)), modemkit.hram8_stream_modulator(rate)
    else:
        chain = (transmitter_of(DATA, samp_rate=rate),)
    audio, tags = sent_by(*chain)
    assert np.array_equal(audio * 32768, modulate(DATA, rate))
    assert tags == [(0, "tx_sob"), (len(audio) - 1, "tx_eob")]


@pytest.mark.parametrize(
    "settings",
    [
        {"samp_rate": 48000},
        {"samp_rate": 3000},
        {"samp_rate": 96000, "signal": "iq", "offset": -20e3},
        {"samp_rate": 8000, "signal": "iq", "sideband": "lower", "base": 200, "ratio": 3},
    ],
)
def test_round_trip(settings):
    is_iq = "signal" in settings
    sink = blocks.vector_sink_c if is_iq else blocks.vector_sink_f
    air = sent_by(transmitter_of(DATA, **settings), sink=sink)[0].astype("c8" if is_iq else "f4")
    receiver = modemkit.hram8_receiver(**settings)
    (stream, symbols), events = run_block(receiver, air, np.uint8, np.complex64)
    assert stream.tobytes() == b"".join(event.data for event in events) == DATA
    bits = np.unpackbits(stream[:, np.newaxis], axis=1, bitorder="little")
    expected = np.where(bits, settings.get("ratio", 4), 1)
    assert np.abs(symbols.reshape(-1, 9)[:, :8] - expected).mean() < 0.3


def test_doubts_reach_the_events():
    audio = modulate(DATA)
    audio[100 * 144 + 70] = 1e5
    events = run_block(modemkit.hram8_demodulator(), audio.astype(np.complex64)).events
    places = [e.time / 0.018 + index for e in events for index in e.fields.get("doubtful", ())]
    assert np.round(places).tolist() == [100]


def test_a_rate_too_low_for_the_tones_is_refused():
    with pytest.raises(RefusalError, match="needs a sample rate of at least"):
        modemkit.hram8_receiver(samp_rate=4000, base=300)
