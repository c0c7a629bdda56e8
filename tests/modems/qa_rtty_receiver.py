"""The RTTY receiver, on signals that its own transmitter did not make."""

import numpy as np
import pytest
from gnuradio.modemkit.modems.morse.keyer import Keyer
from gnuradio.modemkit.modems.rtty.ellipses import Ellipses
from gnuradio.modemkit.modems.rtty.receiver import IQ_BAND, Receiver
from support import channel, poor_radios, psk31_overs
from support.psk31_overs import error_rate
from support.rtty_air import BAUD, RATE, copy, noisy_audio, over, random_text, receive
from support.senders import sent

CALL = "CQ CQ DE N0CALL N0CALL 599 K"


@pytest.fixture
def rng():
    return np.random.default_rng(21)


@pytest.mark.parametrize(
    ("baud", "shift", "stop"),
    [
        (BAUD, 170, 1.5),
        (BAUD, -170, 1),
        (BAUD, 200, 2),
        (45, 182, 1.42),
        (50, -450, 1.5),
        (50, 85, 1.5),
        (75, 170, 1.5),
        (75, -850, 1),
        (100, 425, 1.5),
        (100, 170, 1.5),
    ],
)
def test_it_finds_the_format_and_reads_from_the_first_character(baud, shift, stop, rng):
    tone, text = rng.uniform(800, 2500), random_text(60, rng)
    events = receive(noisy_audio(over(text, tone, baud=baud, shift=shift, stop=stop), 0, rng))
    assert "".join(event.text for event in events) == text
    last = events[-1]
    assert last.fields["sync"] is False
    assert last.fields["baud"] == pytest.approx(baud, rel=0.011)
    assert last.fields["shift"] == pytest.approx(abs(shift), abs=3)
    assert last.fields["reverse"] == (shift < 0)
    assert last.fields["stop_bits"] == pytest.approx(stop, abs=0.11)
    assert last.freq == pytest.approx(tone, abs=2)


@pytest.mark.parametrize("snr_db", [-8, 5, 20])
def test_the_snr_is_measured(snr_db, rng):
    events = receive(noisy_audio(over(random_text(60, rng)), snr_db, rng))
    assert events[-1].snr == pytest.approx(snr_db, abs=2)


def test_the_phase_gives_copy_where_energy_alone_cannot(rng):
    """At -12.5 dB, theory gives an energy detector 11 % of bits wrong, so 44 % of characters."""
    text = random_text(250, rng)
    events = receive(noisy_audio(over(text), -12.5, rng))
    assert error_rate(text, "".join(event.text for event in events)) < 0.06
    assert events[-1].fields["coherence"] > 0.9


@pytest.mark.parametrize(
    ("sender", "path", "snr_db", "limit"),
    [
        ({"switched": True, "jitter": 1e-3, "pause": 0.2, "shift": 176}, None, -8.5, 0.1),
        ({"jitter": 1.5e-3}, None, -6, 0.1),
        ({}, channel.DISTURBED, -5, 0.1),
        ({}, channel.FLUTTER, 0, 0.15),
    ],
)
def test_old_rigs_and_poor_paths(sender, path, snr_db, limit, rng):
    text = random_text(200, rng)
    signal = over(text, rng=rng, **sender)
    signal = channel.fade(signal, RATE, path, rng) if path else signal
    assert error_rate(text, copy(noisy_audio(signal, snr_db, rng), 1500)) < limit


def with_random_faults(text, rng):
    """Each fault has a chance of two in five, and a size spread evenly over its logarithm."""

    def fault(least, most):
        return np.exp(rng.uniform(np.log(least), np.log(most))) * (rng.random() < 0.4)

    shift = rng.choice([-1, 1]) * (170 + rng.choice([-1, 1]) * fault(2, 25))
    habits = {"switched": rng.random() < 0.3, "pause": 0.15 * (rng.random() < 0.3)}
    signal = over(text, 0, rng, shift=shift, jitter=fault(0.3e-3, 1.5e-3), **habits)
    seconds = np.arange(len(signal)) / RATE
    if notch_db := fault(6, 25):  # an echo, whose notch passes over one tone and then the other
        turning = np.exp(2j * np.pi * (rng.uniform(0.1, 1) * seconds + rng.random()))
        signal = (signal + (1 - 10 ** (-notch_db / 20)) * turning * np.roll(signal, 24)) / 2**0.5
    wander = channel.fade(np.ones(len(signal)), RATE, channel.Path(0, 3), rng).real * 2**0.5
    hz = rng.uniform(600, 2400) + fault(0.4, 6) * wander + fault(0.2, 3) * seconds
    audio = noisy_audio(signal * np.exp(2j * np.pi * np.cumsum(hz) / RATE), rng.uniform(5, 25), rng)
    if decay := fault(10, 100):  # dB a second, of an AGC with instant attack
        slope = decay * np.arange(len(audio)) / RATE
        level = 20 * np.log10(np.abs(channel.analytic(audio)) + 1e-9)
        audio /= 10 ** ((np.maximum.accumulate(level + slope) - slope) / 20)
    return audio


def test_strong_signals_with_random_faults_read_exactly(rng):
    texts = [random_text(40, rng) for _ in range(40)]
    copies = {text: copy(with_random_faults(text, rng)) for text in texts}
    spoilt = {text: read for text, read in copies.items() if read != text}
    assert len(spoilt) <= 2, spoilt


def test_it_follows_a_drift_of_more_than_the_shift(rng):
    text = random_text(250, rng)
    assert copy(noisy_audio(channel.mistune(over(text), RATE, 0, 5), 0, rng), 1500) == text


def test_it_reads_on_when_the_gain_ducks(rng):
    text = random_text(80, rng)
    assert error_rate(text, copy(poor_radios.duck(noisy_audio(over(text), 10, rng), RATE))) < 0.05


@pytest.mark.parametrize("fault", [np.nan, 0, 1e3, 1e8, 3e38])
def test_it_reads_on_after_bad_samples(fault, rng):
    text = random_text(90, rng)
    audio = noisy_audio(over(text), 5, rng)
    audio[6 * RATE :][:800] = fault * rng.choice([-1, 1], 800)
    read = copy(audio)
    assert read.startswith(text[:15]) and read.endswith(text[-50:])


def test_the_tone_chooses_between_stations_and_otherwise_the_strongest_is_read(rng):
    weak, strong = random_text(60, rng), random_text(90, rng)
    signal = 10 * over(strong, 1850)
    signal[: len(over(weak))] += over(weak)
    audio = noisy_audio(signal, -6, rng)
    assert (copy(audio, 1585), copy(audio)) == (weak, strong)


def test_a_reply_in_another_format_is_read_on_a_new_line(rng):
    reply = over("N0CALL DE N1CALL 73", 1540, baud=75, shift=-200) / 10
    signal = np.concatenate([over(CALL), np.zeros(2 * RATE), reply])
    assert copy(noisy_audio(signal, 20, rng), 1500) == f"{CALL}\nN0CALL DE N1CALL 73"


def test_the_overs_of_a_contest_are_kept_apart_though_the_callers_are_off_frequency(rng):
    texts, parts = [random_text(rng.integers(8, 25), rng) for _ in range(16)], []
    for index, text in enumerate(texts):
        offset, level_db = (rng.uniform(-45, 45), rng.uniform(-10, 15)) if index % 2 else (0, 0)
        parts.append(over(text, 1500 + offset, lead=1) * 10 ** (level_db / 20))
        parts.append(np.zeros(round(rng.uniform(0.2, 1.5) * RATE)))
    read = copy(noisy_audio(np.concatenate(parts), 8, rng), 1500)
    assert read.split() == " ".join(texts).split()


def test_it_stays_with_a_typist_who_pauses_on_mark(rng):
    pause = channel.mistune(np.ones(4 * RATE), RATE, 1585)
    signal = np.concatenate([over("NAME HERE IS "), pause, over("SECRET", lead=0)])
    signal += 0.3 * over(random_text(90, rng), 2200)[: len(signal)]
    assert copy(noisy_audio(signal, 15, rng)) == "NAME HERE IS SECRET"


def test_it_finds_the_framing_in_mid_transmission(rng):
    signal = over("RY" * 10 + " " + CALL, baud=50, shift=450)
    for start in range(RATE + 100, RATE + 2400, 400):
        assert copy(noisy_audio(signal[start:], 20, rng, 0)).endswith(f"{'RY' * 5} {CALL}")


def test_text_is_at_most_a_second_and_a_half_late(rng):
    audio, receiver, delays = noisy_audio(over(random_text(120, rng)), -7, rng), Receiver(), []
    for start in range(0, len(audio), 256):
        events = receiver.process(audio[start : start + 256])
        delays += [(start + 256) / RATE - event.time for event in events if event.text]
    assert len(delays) > 110
    assert max(delays) <= 1.5


def test_wrong_characters_have_less_confidence(rng):
    audio = noisy_audio(over("THE QUICK BROWN FOX " * 15), -14, rng)
    letters = [event for event in receive(audio) if event.text.strip()]
    right = [e.fields["confidence"] for e in letters if e.text in "THEQUICKBROWNFOX"]
    wrong = [e.fields["confidence"] for e in letters if e.text not in "THEQUICKBROWNFOX"]
    assert np.median(right) > 0.95
    assert np.mean(wrong) < 0.85


def impostors(rng):
    steady = np.ones(15 * RATE)
    morse = sent(Keyer(1585, 27), CALL * 2)
    bits = np.repeat(rng.integers(2, size=1500), RATE // 100)
    return {
        "noise": 0 * steady,
        "carriers": channel.mistune(steady, RATE, 1415) + channel.mistune(steady, RATE, 1585),
        "Morse": morse,
        "PSK31": psk31_overs.over(CALL, 1585),
        "PSK63": psk31_overs.over(CALL * 2, 1500, "bpsk63"),
        "synchronous FSK": np.exp(2j * np.pi * np.cumsum(1415 + 170 * bits) / RATE),
        **{name: poor_radios.OTHER_MODES[name](RATE, rng) for name in ("SSTV", "FT8", "8-PSK")},
    }


@pytest.mark.parametrize(("snr_db", "tone"), [(-5, 1500), (20, None)])
def test_it_is_silent_on_everything_else(snr_db, tone, rng):
    printed = {name: copy(noisy_audio(x, snr_db, rng), tone) for name, x in impostors(rng).items()}
    assert not any(printed.values()), printed


def test_the_level_and_the_cuts_do_not_matter(rng):
    audio = noisy_audio(over(CALL), -5, rng)
    whole = receive(audio)
    assert "".join(event.text for event in whole) == CALL
    assert receive(audio, cuts=[1, 2, 3, *np.sort(rng.integers(4, len(audio), 80))]) == whole
    assert copy(audio * 1e-6) == copy(audio * 3e4) == CALL


def test_iq_below_the_dial(rng):
    receiver = Receiver(IQ_BAND)
    events = receiver.process(channel.add_noise(over(CALL, -2000), RATE, 0, 2500, rng))
    assert "".join(event.text for event in events + receiver.finish()) == CALL


@pytest.mark.parametrize(("mistuning", "is_upright"), [(0, True), (85, False)])
def test_a_signal_in_tune_draws_an_upright_cross(mistuning, is_upright):
    trace = Ellipses().process(over(CALL, 1500 + mistuning), 1415, 1585)[1000:]
    angles = np.angle(trace[np.abs(trace) > 0.5] ** 2)
    across, up = np.mean(np.abs(angles) < 0.5), np.mean(np.abs(angles) > np.pi - 0.5)
    assert (min(across, up) > 0.3 and across + up > 0.85) == is_upright
