import Levenshtein
import numpy as np
import pytest
from gnuradio.modemkit.modems.morse.code import CODES
from gnuradio.modemkit.modems.morse.keyer import Keyer
from gnuradio.modemkit.modems.morse.receiver import Receiver
from support import channel
from support.morse_air import (
    RATE,
    Operator,
    code_groups,
    ebook2cw,
    error_rate,
    events_of,
    in_noise,
    random_text,
    read,
    silence,
)

CALL = "CQ TEST DE N0CALL"


@pytest.fixture
def rng():
    return np.random.default_rng(1)


@pytest.mark.parametrize("speed", [(5, 5), (13, 13), (30, 30), (60, 60), (18, 6)])
def test_ebook2cw_is_read_from_first_character_to_last(speed):
    text = "W1AW 73, HW? /P = <SK>"
    assert read(ebook2cw(text, "-w", speed[0], "-e", speed[1], "-f", 1100)) == text


def test_the_whole_table_and_an_unlisted_code_come_back(rng):
    codes = rng.permutation(list(CODES))
    text = "VVV " + " ".join(map("".join, np.array_split(codes, 14)))
    keyer = Keyer(wpm=25)
    keyer.queue(f"{text} <QQ>".encode())
    pieces = [keyer.pull(False)]
    while keyer.is_keyed:
        pieces.append(keyer.pull(False))
    assert read(np.concatenate(pieces)) == f"{text} *"


def test_ebook2cws_cyrillic_is_read():
    """All but the hard sign, which it sends as the soft one."""
    text = "ЕШЬ ЖЕ ЕЩЕ ЭТИХ МЯГКИХ ФРАНЦУЗСКИХ БУЛОК, ДА ВЫПЕЙ ЧАЮ"
    assert read(ebook2cw(text, "-u", "-w", 30), alphabet="cyrillic") == text


def test_events_carry_the_readings(rng):
    events = events_of(in_noise(Operator(27, 1234).send(CALL, rng), 0, rng))
    first = next(event for event in events if event.text)
    assert (first.text, first.fields["code"]) == ("C", "-.-.")
    assert first.time == pytest.approx(1, abs=0.03)
    assert first.freq == pytest.approx(1234, abs=1)
    assert first.fields["wpm"] == pytest.approx(27, abs=1)
    assert first.snr == pytest.approx(0, abs=2)
    assert [event.fields["sync"] for event in events if not event.text][-2:] == [True, False]


def test_confidence_tells_right_characters_from_wrong_ones(rng):
    text = code_groups(40, rng)
    events = events_of(in_noise(Operator(25, unevenness=0.08).send(text, rng), -11, rng), tone=700)
    heard = [event for event in events if event.text]
    letters = "".join(event.text.strip()[0] for event in heard)
    is_right = np.ones(len(heard), bool)
    for edit, place, _ in Levenshtein.editops(letters, text.replace(" ", "")):
        is_right[place : place + (edit != "insert")] = False
    confidence = np.array([event.fields["confidence"] for event in heard])
    assert is_right[confidence > 0.95].mean() > 0.95
    assert is_right[confidence < 0.7].mean() < 0.8


@pytest.mark.parametrize(
    ("operator", "snr_db"),
    [
        (Operator(), -11),
        (Operator(18, dah=3.8, letter_gap=4, word_gap=9, unevenness=0.13), -8),
        (Operator(24, dah=2.6, letter_gap=2.5, word_gap=6, unevenness=0.08), 0),
    ],
)
def test_weak_and_uneven_senders(operator, snr_db, rng):
    text = random_text(24, rng)
    assert error_rate(text, read(in_noise(operator.send(text, rng), snr_db, rng))) < 0.06


def test_words_help_a_weak_signal_and_code_groups_need_none(rng):
    prose = "THE WIND TOOK MY WIRE DOWN LAST NIGHT SO I AM USING THE OLD ONE BEHIND THE HOUSE " * 3
    for text, limit in ((prose.strip(), 0.04), (code_groups(40, rng), 0.12)):
        assert error_rate(text, read(in_noise(Operator().send(text, rng), -13, rng))) < limit


@pytest.mark.parametrize("operator", [Operator(), Operator(unevenness=0.08)])
def test_what_is_plainly_sent_is_never_corrected(operator, rng):
    text = "CQ CQ CY DE N0CALL TBE ANB 5NT QTS T HE OFTHE DZIEKUJE E5 EISH5 TMO0"
    assert read(in_noise(operator.send(text, rng), -3, rng)) == text


@pytest.mark.parametrize(("text", "wpm"), [("R R R R TNX", 12), ("H4 HI", 5), ("55 ES 73", 6)])
def test_an_opening_that_fits_another_speed_or_spacing_is_waited_out(text, wpm, rng):
    assert read(in_noise(Operator(wpm).send(text, rng), 10, rng)) == text


@pytest.mark.parametrize("snr_db", [0, 15])
def test_a_teleprinter_prints_nothing(snr_db, rng):
    halves = [[0, 0, *np.repeat(rng.integers(0, 2, 5), 2), 1, 1, 1] for _ in range(120)]
    hz = 900 + 170 * np.repeat(halves, 88)  # 45.45 baud
    assert read(in_noise(np.exp(2j * np.pi * np.cumsum(hz) / RATE), snr_db, rng)) == ""


def test_fading(rng):
    text = random_text(30, rng)
    signal = channel.fade(Operator(24).send(text, rng), RATE, channel.MODERATE, rng)
    assert error_rate(text, read(in_noise(signal, 3, rng))) < 0.1


def test_a_dah_across_a_null_is_not_split(rng):
    text = random_text(30, rng)
    signal = Operator(24).send(text, rng)
    two_paths = np.cos(2 * np.pi * 0.25 * np.arange(len(signal)) / RATE)
    assert error_rate(text, read(in_noise(signal * two_paths, 20, rng))) < 0.07


def test_weak_farnsworth_spacing(rng):
    text = random_text(24, rng)
    signal = Operator(15, letter_gap=8.3, word_gap=19.3).send(text, rng)
    assert error_rate(text, read(in_noise(signal, -14, rng))) < 0.06


def test_a_hand_key_is_read_after_a_machine_at_the_same_pitch_and_speed(rng):
    first, second = random_text(16, rng), random_text(16, rng)
    hand = Operator(letter_gap=3.5, word_gap=8, unevenness=0.12)
    signal = np.concatenate([Operator().send(first, rng), silence(1), hand.send(second, rng)])
    assert error_rate(f"{first} {second}", read(in_noise(signal, 0, rng))) < 0.02


def test_chirp_and_drift(rng):
    text = random_text(12, rng)
    signal = Operator().send(text, rng)
    key = np.abs(signal)
    hz = 40 * (key - np.convolve(key, np.ones(500) / 500)[: len(key)])
    chirpy = signal * np.exp(2j * np.pi * np.cumsum(hz) / RATE)
    assert error_rate(text, read(in_noise(chirpy, 15, rng))) < 0.05
    assert read(in_noise(channel.mistune(signal, RATE, 0, 0.7), 0, rng)) == text


@pytest.mark.parametrize(("other", "level"), [(Operator(33), 3), (Operator(13, 900), 0.4)])
def test_it_follows_a_change_of_sender(other, level, rng):
    ours, theirs = Operator().send(CALL, rng), level * other.send("N0CALL DE W1AW", rng)
    signal = np.concatenate([ours, silence(1), theirs, silence(1), ours])
    assert read(in_noise(signal, 6, rng)) == f"{CALL} N0CALL DE W1AW {CALL}"


def test_the_strongest_is_read_unless_a_tone_is_given(rng):
    weak = Operator().send(CALL, rng)
    strong = np.resize(Operator(28, 830).send("W1AW " * 8, rng), len(weak))
    audio = in_noise(weak + 6 * strong, 5, rng)
    assert read(audio).startswith("W1AW W1AW")
    assert read(audio, tone=720) == CALL


def test_it_stays_with_its_station_through_a_pause(rng):
    call = Operator().send(CALL, rng)
    ours = np.concatenate([call, silence(6), call])
    other = np.resize(Operator(28, 1000).send("W1AW " * 20, rng), len(ours))
    assert read(in_noise(ours + other / 3, 10, rng)) == f"{CALL} {CALL}"


def test_a_given_speed_confines_the_search(rng):
    audio = in_noise(Operator(30).send(CALL, rng), 10, rng)
    assert read(audio, wpm=27) == CALL
    assert read(audio, wpm=10) != CALL


@pytest.mark.parametrize("tone", [0, 700])
def test_noise_static_and_a_carrier_print_nothing_and_leave_it_working(tone, rng):
    noise = in_noise(silence(40), 0, rng)
    crashes = np.convolve(rng.random(len(noise)) < 3e-4, np.linspace(15, 0, 400), "same")
    carrier = channel.mistune(np.ones(len(noise)), RATE, 700).real
    call = in_noise(Operator().send(CALL, rng), 0, rng)
    audio = np.concatenate([noise, noise * (1 + crashes), noise + carrier, call])
    assert read(audio, tone=tone) == CALL


def test_text_follows_within_two_seconds_once_locked(rng):
    audio, receiver, delays = in_noise(Operator().send(CALL * 2, rng), 5, rng), Receiver(), []
    for end in range(800, len(audio), 800):
        for event in receiver.process(audio[end - 800 : end]):
            if event.text and event.time > 6:
                delays.append(end / RATE - event.time - event.fields["duration"])
    assert len(delays) > 15 and max(delays) < 2


def test_the_result_does_not_depend_on_how_the_input_is_cut(rng):
    audio, receiver = in_noise(Operator().send(CALL, rng), -8, rng), Receiver()
    pieces = np.split(audio, np.sort(rng.integers(0, len(audio), 300)))
    events = [event for piece in pieces for event in receiver.process(piece)]
    assert events + receiver.finish() == events_of(audio)


@pytest.mark.parametrize("level", [1e-9, 1e9])
def test_any_level(level, rng):
    assert read(level * in_noise(Operator().send(CALL, rng), 0, rng)) == CALL


@pytest.mark.parametrize("value", [np.nan, np.inf, 0, 1e9, 1e30])
def test_it_recovers_from_bad_samples(value, rng):
    audio = in_noise(Operator().send(CALL, rng), 5, rng)
    assert read(np.concatenate([audio[: 5 * RATE], np.full(RATE, value), audio])).endswith(CALL)


def test_clipping_and_dropped_samples(rng):
    audio = np.clip(in_noise(Operator().send(CALL, rng), 10, rng), -0.1, 0.1)
    assert read(np.delete(audio, np.s_[30000:30037])) == CALL


def test_nothing_is_lost_or_repeated_by_a_restart(rng):
    audio, receiver = in_noise(Operator().send(CALL, rng), 5, rng), Receiver()
    events = receiver.process(audio[: 7 * RATE])
    (lost,) = receiver.restart(0, 0)
    events += receiver.process(audio[7 * RATE :]) + receiver.finish()
    assert lost.fields == {"sync": False}
    assert "".join(event.text for event in events).replace(" ", "") == CALL.replace(" ", "")
