import numpy as np
import pmt
import pytest
from gnuradio import digital, modemkit
from gnuradio.modemkit.blocks.endpoints import Collector, array_source
from gnuradio.modemkit.blocks.pdus import EventTap
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.modems.packet.modulator import stuffed_bits
from gnuradio.modemkit.modems.packet.monitor import frame_bytes
from scipy.signal import resample_poly
from support.channel import add_noise
from support.graphs import run_block

LINE = "N0CALL-9>APRS,WIDE2-1:!4903.50N/07201.75W-Test"
FRAME = frame_bytes(LINE.encode())


def as_pdu(data):
    return pmt.cons(pmt.PMT_NIL, pmt.init_u8vector(len(data), list(data)))


def transmitted(messages, samp_rate, signal, **options):
    transmitter = modemkit.packet_transmitter(samp_rate, signal, **options)
    for message in messages:
        transmitter.modulator._post(pmt.intern("pdus"), message)
    transmitter.modulator._post(
        pmt.intern("system"), pmt.cons(pmt.intern("done"), pmt.from_long(1))
    )
    graph, collector = modemkit.Flowgraph(), Collector(transmitter.output_types[0])
    graph.connect(transmitter, collector)
    graph.run()
    return collector.items()


@pytest.mark.parametrize(
    ("rate", "signal", "offset"), [(8000, "audio", 0), (44100, "audio", 0), (250e3, "iq", -60e3)]
)
def test_lines_and_frames_make_the_round_trip(rate, signal, offset):
    messages = [pmt.intern(LINE), pmt.intern("no line"), as_pdu(FRAME)]
    air = transmitted(messages, rate, signal, offset=offset, level=0.25)
    assert np.max(np.abs(air)) == pytest.approx(0.25, rel=0.1)
    mistuning = 3000 if signal == "iq" else 0
    events = run_block(modemkit.packet_receiver(rate, signal, offset - mistuning), air).events
    frames = [event for event in events if event.kind == "frame"]
    assert [(frame.text, frame.data) for frame in frames] == [(LINE, FRAME)] * 2
    assert frames[0].fields["path"] == ["WIDE2-1"]
    assert frames[0].fields["aprs"]["latitude"] == 49.058333
    assert frames[0].freq == pytest.approx(mistuning or 1700, abs=30)
    assert frames[1].time == pytest.approx(len(air) / rate - 0.027, abs=0.005)
    assert not events[-1].fields["sync"]


def eye_of(snr_db, per_cent_fast=0, chunk=None):
    burst = resample_poly(transmitted([as_pdu(FRAME)], 9600, "audio"), 100, 100 + per_cent_fast)
    audio = add_noise(np.pad(burst, 9600), 9600, snr_db, 3000, np.random.default_rng(0), 0.125)
    audio[100] = np.nan
    receiver = modemkit.packet_receiver(9600)
    return run_block(receiver, audio.astype(np.float32), np.float32, chunk=chunk).outputs[0]


@pytest.mark.parametrize("per_cent_fast", [0, -2])
def test_the_eye_is_open_on_the_bits_of_a_frame_and_leaves_the_pauses_out(per_cent_fast):
    decisions = eye_of(30, per_cent_fast)[::8]
    bits = (np.diff(decisions > 0) == 0).astype(np.uint8)
    start = bits.tobytes().index(stuffed_bits(FRAME).tobytes())  # the flags teach it the clock
    assert start < 0.3 * 1200
    assert np.abs(decisions[start:]) == pytest.approx(1, abs=0.4)


def test_the_eye_closes_with_noise_however_the_input_is_cut():
    eye = eye_of(5)
    assert 0.1 < np.percentile(np.abs(eye[::8]), 5) < 0.5
    assert eye_of(5, chunk=77) == pytest.approx(eye, abs=1e-3)


def test_no_eye_is_traced_unless_it_is_connected(monkeypatch):
    monkeypatch.setattr("gnuradio.modemkit.blocks.packet.receiver.Eye", None)
    events = run_block(
        modemkit.packet_receiver(), transmitted([as_pdu(FRAME)], 48000, "audio")
    ).events
    assert FRAME in [event.data for event in events]


def test_pdus_are_those_of_gnu_radio_s_own_deframer():
    flags = [0, 1, 1, 1, 1, 1, 1, 0] * 20
    bits = np.concatenate([flags, stuffed_bits(FRAME), flags * 20]).astype(np.uint8)
    audio = transmitted([as_pdu(FRAME)], 48000, "audio")
    for block, port, items in (
        (digital.hdlc_deframer_bp(15, 99), "out", bits),
        (modemkit.packet_receiver(), "pdus", audio),
    ):
        graph, received = modemkit.Flowgraph(), []
        graph.connect(array_source(items), block)
        graph.msg_connect((block, port), (EventTap(received.append), "events"))
        graph.run()
        assert [event.data for event in received] == [FRAME]


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: modemkit.packet_receiver(4000), "at least 5.2 kHz"),
        (lambda: modemkit.packet_receiver(48000, "iq", 20e3), "at least 50.4 kHz"),
        (lambda: modemkit.packet_transmitter(level=2), "level must be 0.001 to 1, not 2"),
        (lambda: modemkit.packet_modulator(tx_delay=300), "0 to 2.55 s, not 300"),
        (lambda: modemkit.packet_modulator("fm"), "audio, iq"),
    ],
)
def test_wrong_arguments_are_refused(make, reason):
    with pytest.raises(RefusalError, match=reason):
        make()
