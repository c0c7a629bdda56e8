import numpy as np
import pmt
import pytest
from gnuradio import modemkit
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.modems.morse.code import CODES
from support import channel
from support.command import modemkit as command
from support.command import refusal
from support.graphs import run_block
from support.morse_air import RATE, Operator

CALL = "CQ TEST DE N0CALL"


def sent(tone, snr_db=10):
    signal = np.pad(Operator(25, tone).send(CALL, rng := np.random.default_rng(0)), RATE)
    return channel.add_noise(signal, RATE, snr_db, 2500, rng, power=1).astype(np.complex64)


def text_of(result):
    return "".join(event.text for event in result.events)


@pytest.mark.parametrize("tone", [-2900, 0, 1800])
def test_iq_is_read_anywhere_near_the_dial_and_heard_at_one_pitch(tone):
    result = run_block(modemkit.morse_receiver(signal="iq"), sent(tone), np.float32)
    assert text_of(result) == CALL
    sound = result.outputs[0][-4 * RATE :]
    assert np.abs(np.fft.rfft(sound)).argmax() / 4 == pytest.approx(700, abs=65)


def eye_of(samples, chunk=None):
    receiver = modemkit.morse_receiver(signal="iq", sound=False)
    return run_block(receiver, samples, np.float32, chunk=chunk).outputs[0]


def test_the_eye_shows_the_keying_and_closes_with_noise():
    marks = ("0".join({".": "1", "-": "111"}[e] for e in CODES[c]) for c in CALL if c != " ")
    keying = [2 * int(dit) - 1 for character in marks for dit in f"0{character}0"]
    assert eye_of(sent(-900, 30))[::8] == pytest.approx(keying, abs=0.25)
    assert 0.1 < np.percentile(np.abs(eye_of(sent(-900, -6))[::8]), 10) < 0.7


def test_the_eye_is_the_same_beside_the_sound_however_the_input_is_cut():
    samples = sent(700)
    samples[3 * RATE] = np.nan
    beside = run_block(modemkit.morse_receiver(signal="iq"), samples, np.float32, np.float32)
    assert len(eye := beside.outputs[1]) and eye_of(samples, 333) == pytest.approx(eye, abs=0.01)


@pytest.mark.parametrize("outputs", [[], [np.float32]])
def test_no_eye_is_traced_unless_it_is_connected(monkeypatch, outputs):
    monkeypatch.setattr("gnuradio.modemkit.blocks.morse.receiver.Eye", None)
    assert text_of(run_block(modemkit.morse_receiver(), sent(700).real.copy(), *outputs)) == CALL


def test_the_decoder_takes_narrow_baseband():
    narrow = sent(10)[: 16 * (len(sent(10)) // 16)].reshape(-1, 16).mean(axis=1)
    assert text_of(run_block(modemkit.morse_decoder(), narrow)) == CALL


def test_a_reset_message_ends_the_sync():
    class Interrupted(modemkit.morse_demodulator):
        def process(self, items):
            if self.items_processed <= 6 * RATE < self.items_processed + len(items):
                self._post(pmt.intern("reset"), pmt.PMT_T)
            super().process(items)

    syncs = [e.fields["sync"] for e in run_block(Interrupted(), sent(700)).events if not e.text]
    assert syncs.count(False) == 2


@pytest.mark.parametrize("settings", [{"wpm": 80}, {"tone": 5000}, {"tone": -700}])
@pytest.mark.parametrize("name", ["morse_receiver", "morse_transmitter"])
def test_a_wrong_argument_is_refused(name, settings):
    with pytest.raises(RefusalError, match="must be"):
        getattr(modemkit, name)(**settings)


def test_the_command_keys_an_iq_carrier_and_reads_it(tmp_path):
    path, where = tmp_path / "x.cf32", ("--rate", 48000, "--offset", 5000)
    command("tx", "morse", path, *where, "--tone", 0, "--dit-ms", 40, stdin=b"cq test\nde n0call\n")
    assert command("rx", "morse", path, *where, "--wpm", 30).stdout.decode().strip() == CALL


def test_the_command_refuses_a_character_without_a_code(tmp_path):
    assert "no code for '#'" in refusal("tx", "morse", tmp_path / "x.wav", "--text", "nr #1")
    assert not (tmp_path / "x.wav").exists()
