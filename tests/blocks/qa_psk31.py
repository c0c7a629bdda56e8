import json

import numpy as np
import pmt
import pytest
import soundfile
from gnuradio import modemkit
from gnuradio.modemkit.blocks.commands import message_frequency
from gnuradio.modemkit.blocks.endpoints import Collector
from gnuradio.modemkit.blocks.monitor import Monitor
from gnuradio.modemkit.blocks.pdus import EventTap
from gnuradio.modemkit.errors import RefusalError
from support import channel
from support.command import modemkit as command
from support.command import refusal
from support.graphs import run_block
from support.psk31_overs import RATE, over

CQ = "CQ de W1AW k"


def text_of(events):
    return "".join(event.text for event in events)


def click(hz):
    return pmt.cons(pmt.intern("freq"), pmt.from_double(hz))


def transmit(transmitter, item_type, *messages):
    graph, collector, events = modemkit.Flowgraph(), Collector(item_type), []
    unsent = iter(messages)
    transmitter.modulator.feed_from(lambda: next(unsent, None), live=False)
    graph.connect(transmitter, collector)
    graph.msg_connect((transmitter, "events"), (EventTap(events.append), "events"))
    graph.run()
    return collector.items(), events


@pytest.mark.parametrize("sideband", ["upper", "lower"])
def test_iq_makes_the_round_trip_and_what_went_out_is_shown(sideband):
    place = 48000, "iq", -9000, sideband
    transmitter = modemkit.psk31_transmitter(*place, tone=-700, variant="qpsk63")
    air, echo = transmit(transmitter, np.complex64, b"CQ de ", b"W1AW k")
    events = run_block(modemkit.psk31_receiver(*place, variant="qpsk63"), air).events
    assert text_of(events) == text_of(echo) == CQ
    assert events[-1].freq == pytest.approx(-700, abs=1)


def test_a_new_variant_drops_the_text_that_was_waiting():
    transmitter = modemkit.psk31_transmitter()
    transmitter.modulator.sender.queue(b"stale")
    transmitter.set_variant("bpsk125")
    transmitter.set_tone(2000)
    air, _ = transmit(transmitter, np.float32, CQ.encode())
    assert (
        text_of(run_block(modemkit.psk31_receiver(tone=2000, variant="bpsk125"), air).events) == CQ
    )


def test_the_block_finds_the_variant_only_when_asked():
    signal = over(CQ, 1000, "qpsk63").astype(np.complex64)
    assert text_of(run_block(modemkit.psk31_demodulator(), signal).events) == ""
    block = modemkit.psk31_demodulator(variant="auto")
    (_, bits), events = run_block(block, signal, np.complex64, np.uint8)
    assert text_of(events) == CQ
    assert text_of(run_block(modemkit.psk31_varicode_decoder(), bits).events) == CQ


def test_the_bits_spell_the_text_and_the_symbols_match_them():
    signal = over(CQ).astype(np.complex64)
    (symbols, bits), _ = run_block(modemkit.psk31_demodulator(), signal, np.complex64, np.uint8)
    assert text_of(run_block(modemkit.psk31_varicode_decoder(), bits, chunk=5).events) == CQ
    assert np.median(np.abs(symbols - (2.0 * bits - 1))) < 0.1


@pytest.mark.parametrize("hz", [-2510, 9010])
def test_a_click_tunes_to_a_weaker_station(hz):
    wanted, stronger = (np.repeat(over(text, 0), 3) for text in (CQ, "not this one"))
    air = channel.mistune(np.pad(wanted, (0, 8 * RATE)), 3 * RATE, hz - 10)
    air[: len(stronger)] += channel.mistune(3 * stronger, 3 * RATE, 2000)
    receiver = modemkit.psk31_receiver(3 * RATE, "iq", 500)
    receiver._take_click(click(hz))
    assert text_of(run_block(receiver, air.astype(np.complex64)).events) == CQ


def test_only_a_frequency_counts_as_a_click():
    assert message_frequency(pmt.to_pmt({"gain": 1, "freq": 7})) == 7
    for message in (pmt.intern("freq"), click(np.nan), pmt.to_pmt({"gain": 1})):
        with pytest.raises(RefusalError, match="not a frequency"):
            message_frequency(message)


@pytest.mark.parametrize("level", [1e-6, 1e4])
def test_the_monitor_levels_the_upper_sideband(level):
    tones = sum(channel.mistune(np.full(2 * RATE, level), RATE, hz) for hz in (1000, -2000))
    tones[100] = np.nan
    (sound,), _ = run_block(Monitor(), tones.astype(np.complex64), np.float32)
    spectrum = np.abs(np.fft.rfft(sound[RATE // 2 :][:RATE])) * 2 / RATE
    assert spectrum[1000] == pytest.approx(0.5, abs=0.05) and spectrum[2000] < 0.005


def test_the_command_sends_a_windows_file_and_plays_beside_the_text(tmp_path):
    letter, signal, sound = (tmp_path / name for name in ("letter.txt", "signal.wav", "sound.wav"))
    letter.write_bytes("Grüße\r\naus Köln\r\n".encode("utf-16"))
    command("tx", "psk31", signal, "--file", letter, "--tone", 1500)
    lines = command("rx", "psk31", signal, "--json", "--sound", sound).stdout.splitlines()
    assert "".join(json.loads(line).get("text", "") for line in lines) == "Grüße\naus Köln\n"
    assert soundfile.info(sound).duration == pytest.approx(soundfile.info(signal).duration, abs=0.1)


def test_the_command_finds_the_variant(tmp_path):
    command("tx", "psk31", tmp_path / "cq.wav", "--text", CQ, "--variant", "qpsk63")
    assert command("rx", "psk31", tmp_path / "cq.wav").stdout.decode() == CQ + "\n"


def test_a_pipe_gets_the_corrected_word(tmp_path):
    command("tx", "psk31", tmp_path / "typo.wav", "--text", "a wrnog\b\b\bong word")
    assert command("rx", "psk31", tmp_path / "typo.wav").stdout == b"a wrong word\n"


def test_an_impossible_tone_is_refused(tmp_path):
    assert "100 to 3400 Hz" in refusal(
        "tx", "psk31", tmp_path / "x.wav", "--text", "a", "--tone", 5
    )
