"""The cohpsk blocks, exchanging signals with libcodec2."""

import math

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, modemkit
from gnuradio.modemkit.errors import RefusalError
from scipy import signal
from support import channel, libcodec2
from support.cohpsk_overs import RATE, holds, on_air, random_frames
from support.graphs import run_block

BITS = random_frames(40)


def as_iq(audio):
    return channel.analytic(audio).astype(np.complex64)


def as_int16(speech):
    return np.round(speech * 32767).astype(np.int16)


def envelope_match(wanted, heard):
    """At the best delay. Waveforms cannot be compared, since the vocoder draws random phases."""
    a, b = (
        np.sqrt(signal.convolve(np.abs(speech.astype(float)), signal.windows.hann(320)).clip(0))
        for speech in (wanted[RATE:-RATE], np.pad(heard, RATE))
    )
    lag = np.argmax(signal.correlate(b, a - a.mean(), "valid"))
    return np.corrcoef(a, b[lag : lag + len(a)])[0, 1]


@pytest.mark.parametrize("rate", [8000, 7500, 44100])
def test_libcodec2_reads_the_transmitter(rate):
    (audio,) = run_block(modemkit.cohpsk_transmitter(rate), BITS.ravel(), np.float32).outputs
    received = libcodec2.demodulate(signal.resample_poly(audio, RATE, rate))
    assert BITS[4:].tobytes() in received.tobytes()


@pytest.mark.parametrize("rate", [8000, 7500, 44100])
def test_receiver_reads_libcodec2(rate):
    audio = signal.resample_poly(on_air(BITS), rate, RATE).astype(np.float32)
    assert holds(run_block(modemkit.cohpsk_receiver(rate), audio, np.uint8).outputs[0], BITS)


def test_libcodec2_hears_the_voice_transmitter():
    speech = modemkit.demo_speech()
    (audio,) = run_block(modemkit.cohpsk_voice_transmitter(), speech, np.float32).outputs
    heard = libcodec2.demodulate_speech(audio)
    assert envelope_match(libcodec2.vocode(as_int16(speech)), heard) > 0.97


def test_voice_receiver_hears_libcodec2_at_another_speech_rate():
    speech = as_int16(modemkit.demo_speech())
    audio = libcodec2.modulate_speech(speech).astype(np.float32)
    receiver = modemkit.cohpsk_voice_receiver(speech_rate=48000)
    (heard,) = run_block(receiver, audio, np.float32).outputs
    assert envelope_match(libcodec2.vocode(speech), signal.resample_poly(heard, 1, 6)) > 0.97


@pytest.mark.parametrize("diversity", [True, False])
@pytest.mark.parametrize("sideband", ["upper", "lower"])
def test_every_frame_comes_back_through_iq_with_no_silence_around_it(diversity, sideband):
    settings = (96_000, "iq", -20_000, sideband)
    transmitter = modemkit.cohpsk_transmitter(*settings, diversity=diversity)
    (air,) = run_block(transmitter, BITS.ravel(), np.complex64).outputs
    receiver = modemkit.cohpsk_receiver(*settings, diversity=diversity)
    assert holds(run_block(receiver, air, np.uint8).outputs[0], BITS)


def test_the_frames_held_back_come_out_when_the_input_is_cut_off():
    audio = libcodec2.modulate(BITS).astype(np.complex64)
    (bits,) = run_block(modemkit.cohpsk_demodulator(), audio, np.uint8).outputs
    assert BITS[:-2].tobytes() in bits.tobytes()


def test_soft_bits_and_symbols_agree_with_the_bits():
    air, demodulator = as_iq(on_air(BITS, 15)), modemkit.cohpsk_demodulator(soft=True)
    soft, symbols = run_block(demodulator, air, np.float32, np.complex64).outputs
    assert holds((soft > 0).astype(np.uint8), BITS)
    assert len(soft) == 2 * len(symbols)
    assert np.median(np.abs(symbols)) == pytest.approx(1, abs=0.15)


def test_results_do_not_depend_on_chunk_size():
    air = as_iq(on_air(BITS, 0))
    whole, pieces = (
        run_block(modemkit.cohpsk_demodulator(soft=True), air, np.float32, chunk=chunk)
        for chunk in (None, 61)
    )
    assert np.array_equal(whole.outputs[0], pieces.outputs[0])
    assert whole.events == pieces.events


def test_events_give_each_overs_time_snr_and_offset():
    overs = [
        channel.mistune(as_iq(on_air(BITS, 8, seed)), RATE, hz)
        for seed, hz in enumerate([60, -110])
    ]
    demodulator = modemkit.cohpsk_demodulator()
    events = run_block(demodulator, np.concatenate(overs).astype(np.complex64), np.uint8).events
    ends = [index for index, event in enumerate(events) if not event.fields["sync"]]
    assert len(ends) == 2 and ends[-1] == len(events) - 1
    assert events[0].time == pytest.approx(0.5, abs=0.1)
    assert events[ends[0]].time == pytest.approx(0.5 + 40 * 0.08, abs=0.2)
    for end, hz in zip(ends, [60, -110], strict=True):
        assert events[end - 1].fields["offset"] == pytest.approx(hz, abs=1)
        assert events[end - 1].freq == pytest.approx(1500 + hz, abs=1)
        assert events[end - 1].snr == pytest.approx(8, abs=1.5)
        assert events[end].snr is None
    assert not demodulator.in_sync() and math.isnan(demodulator.snr())


@pytest.mark.parametrize(("tone", "mirrored"), [(2100, False), (1500, True), (1100, True)])
def test_a_signal_elsewhere_or_upside_down_is_read_when_told(tone, mirrored):
    centred = channel.mistune(as_iq(on_air(BITS)), RATE, -1500)
    audio = channel.mistune(centred.conj() if mirrored else centred, RATE, tone + 30).real
    receiver = modemkit.cohpsk_receiver(tone=tone, mirrored=mirrored)
    (bits,), events = run_block(receiver, audio.astype(np.float32), np.uint8)
    assert holds(bits, BITS)
    assert events[1].freq == pytest.approx(tone + 30, abs=1)


def test_a_tone_out_of_range_is_refused():
    with pytest.raises(RefusalError, match="800 to 3000 Hz, not 50"):
        modemkit.cohpsk_demodulator(tone=50)


def test_end_of_burst_tag_splits_overs_and_each_is_tagged():
    tag = gr.python_to_tag((10 * 56 - 1, pmt.intern("tx_eob"), pmt.PMT_T, pmt.PMT_F))
    graph, sink = modemkit.Flowgraph(), blocks.vector_sink_c()
    graph.connect(
        blocks.vector_source_b(BITS.ravel(), tags=[tag]), modemkit.cohpsk_modulator(), sink
    )
    graph.run()
    first_over = (10 + 3) * 640
    assert [(tag.offset, str(tag.key)) for tag in sink.tags()] == [
        (0, "tx_sob"),
        (first_over - 1, "tx_eob"),
        (first_over, "tx_sob"),
        (len(sink.data()) - 1, "tx_eob"),
    ]
    (alone,) = run_block(modemkit.cohpsk_modulator(), BITS[10:].ravel(), np.complex64).outputs
    assert np.array(sink.data()[first_over:]) == pytest.approx(alone, abs=1e-6)
