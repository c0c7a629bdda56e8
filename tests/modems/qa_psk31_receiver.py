import Levenshtein
import numpy as np
import pytest
from gnuradio.modemkit.events import Kind
from gnuradio.modemkit.modems.psk31.demodulator import Demodulator
from gnuradio.modemkit.modems.psk31.receiver import Receiver
from gnuradio.modemkit.modems.psk31.waveform import VARIANTS
from support import channel
from support.psk31_overs import (
    RATE,
    call_signs,
    copy,
    error_rate,
    noisy_audio,
    over,
    random_text,
    receive,
)

CQ = "W1AW de G3PLX, thanks for the call. k"
CHAT = "It has rained all week, so I stayed in and mended the old receiver. " * 5


@pytest.fixture
def rng():
    return np.random.default_rng(31)


@pytest.mark.parametrize("variant", VARIANTS)
def test_random_text_makes_the_round_trip(variant, rng):
    text = random_text(80, rng) + " Grüße, привет 日本"
    assert copy(noisy_audio(over(text, 1517, variant), 0, rng), variant, 0) == text


@pytest.mark.parametrize("snr_db", [-9, 20, 90])
@pytest.mark.parametrize("variant", ["bpsk31", "qpsk31"])
def test_no_call_sign_is_clipped_in_either_sense(variant, snr_db, rng):
    for mirrored in (False, True) * 3:
        text = call_signs(2, rng)
        signal = over(text, 0, variant)
        signal = channel.mistune(
            signal.conj() if mirrored else signal, RATE, rng.uniform(986, 1014)
        )
        events = receive(noisy_audio(signal, snr_db, rng, rng.integers(8 * RATE)), variant)
        assert "".join(event.text for event in events) == text
        last = [event for event in events if event.text][-1]
        assert last.fields.get("mirrored") == (mirrored if variant == "qpsk31" else None)


def test_the_result_does_not_depend_on_how_the_input_is_cut(rng):
    audio = noisy_audio(over(CQ), -14, rng)
    whole = receive(audio, tone=0)
    cuts = np.sort([*rng.integers(len(audio), size=200), *range(3000, 3100)])
    assert len(whole) > 20 and receive(audio, tone=0, cuts=cuts) == whole


@pytest.mark.parametrize(("variant", "snr_db"), [("bpsk31", -14), ("qpsk31", -16)])
def test_a_weak_drifting_signal_is_copied(variant, snr_db, rng):
    signal = channel.mistune(channel.clock_error(over(CHAT, 995, variant), 800), RATE, 0, 0.1)
    assert error_rate(CHAT, copy(noisy_audio(signal, snr_db, rng), variant)) < 0.04


def test_a_disturbed_path_is_copied(rng):
    signal = channel.fade(over(CHAT), RATE, channel.DISTURBED, rng)
    assert error_rate(CHAT, copy(noisy_audio(signal, -5, rng))) < 0.06


def test_drift_is_followed_far_beyond_the_channel(rng):
    signal = channel.mistune(over(CHAT * 3), RATE, 0, 1)
    events = receive(noisy_audio(signal, 0, rng))
    assert "".join(event.text for event in events) == CHAT * 3
    assert events[-1].freq == pytest.approx(1000 + len(signal) / RATE, abs=3)


def test_the_language_helps_english_and_spares_call_signs(rng):
    def errors(text):
        audio = noisy_audio(over(text), -15, rng)
        return [error_rate(text, copy(audio, language=language)) for language in (True, False)]

    with_it, without = errors(CHAT * 2)
    assert with_it < without / 2
    with_it, without = errors(call_signs(100, rng))
    assert with_it <= without


def test_a_neighbour_30_db_stronger_is_ignored(rng):
    wanted = np.pad(over(CQ), 4 * RATE)
    neighbour = 31.6 * over(CHAT, 1062)[: len(wanted)]
    assert copy(noisy_audio(wanted + neighbour, -10, rng)) == CQ


@pytest.mark.parametrize("tone", [962, 1040])
def test_a_rough_tone_is_pulled_in(tone, rng):
    assert copy(noisy_audio(over(CQ), -10, rng), tone=tone) == CQ


def test_the_strongest_station_is_chosen_over_a_stronger_carrier(rng):
    signal = over(CQ, 2210)
    others = 0.5 * over(CHAT, 700)[: len(signal)] + channel.mistune(
        np.full(len(signal), 5), RATE, 1500
    )
    assert copy(noisy_audio(signal + others, 0, rng), tone=0) == CQ


def test_a_weak_reply_to_a_strong_station_is_whole(rng):
    signal = np.concatenate([10 * over(CQ, 1004), np.zeros(RATE), over(CQ, 995)])
    assert copy(noisy_audio(signal, -6, rng)) == 2 * CQ


@pytest.mark.parametrize("variant", ["bpsk31", "qpsk31"])
def test_noise_carriers_and_morse_print_nothing(variant, rng):
    keying = np.repeat(np.arange(150) % 2, 400 * rng.choice([1, 3], 150))
    morse, carrier = (channel.mistune(x, RATE, 1002) for x in (keying, np.ones(10 * RATE)))
    signal = np.concatenate([np.zeros(30 * RATE), morse, np.zeros(RATE), carrier])
    assert copy(noisy_audio(signal, 5, rng), variant) == ""


def test_another_speed_prints_nothing_and_shows_its_width(rng):
    events = receive(noisy_audio(over(CHAT[:150], 1000, "bpsk63"), 10, rng), tone=0)
    assert not any(event.text for event in events)
    assert np.median([event.fields["width"] for event in events]) == pytest.approx(90, abs=15)


@pytest.mark.parametrize("level", [1e-20, 1e20])
def test_any_level_will_do(level, rng):
    assert copy(level * noisy_audio(over(CQ), 0, rng), tone=0) == CQ


@pytest.mark.parametrize("fault", [np.nan, np.inf, 0, 1e30, "clipping", "dropped samples"])
def test_it_recovers_from(fault, rng):
    audio, broken = noisy_audio(over(CHAT[:60] + CQ), 0, rng), slice(5 * RATE, 6 * RATE + 100)
    if fault == "dropped samples":
        audio = np.delete(audio, broken)
    else:
        audio[broken] = 9 * np.sign(audio[broken]) if fault == "clipping" else fault
    heard = copy(audio)
    assert heard.startswith(CHAT[:10]) and heard.endswith(CHAT[45:60] + CQ)


def test_events_carry_the_frequency_snr_and_imd(rng):
    signal = over(CQ, 1003)
    # On two equal tones this gives products of 0.1 / 4 beside tones of 1 - 0.3 / 4.
    events = receive(noisy_audio(signal * (1 - 0.1 * np.abs(signal) ** 2), 15, rng))
    last = [event for event in events if event.text][-1]
    assert last.freq == pytest.approx(1003, abs=0.2)
    assert last.snr == pytest.approx(14.2, abs=2)
    assert last.fields["imd"] == pytest.approx(20 * np.log10(0.025 / 0.925), abs=1.5)
    syncs = [event.fields["sync"] for event in events if event.kind == Kind.STATUS]
    assert len(syncs) > 8 and all(syncs[:-1]) and not syncs[-1]


def test_text_is_about_a_second_behind_the_signal(rng):
    audio, receiver = noisy_audio(over(CHAT[:100]), -5, rng), Receiver(VARIANTS["bpsk31"], 1000)
    delays = [
        (start + 256) / RATE - event.time
        for start in range(0, len(audio), 256)
        for event in receiver.process(audio[start : start + 256])
        if event.text
    ]
    assert np.median(delays) < 1.3


def test_the_right_variant_fits_best(rng):
    signal, fits = over(CHAT[:60], 2, "bpsk31")[: 10 * RATE], {}
    for name, variant in VARIANTS.items():
        rate, demodulator = variant.narrow_rate, Demodulator(variant)
        demodulator.process(channel.add_noise(signal[:: RATE // rate], rate, 0, 2500, rng))
        fits[name] = demodulator.fit
    assert max(fits, key=fits.get) == "bpsk31"


def test_confidence_tells_right_characters_from_wrong_ones(rng):
    sent = call_signs(100, rng)
    events = receive(noisy_audio(over(sent), -17, rng))
    text = "".join(event.text for event in events)
    confidence = np.array([event.fields["confidence"] for event in events for _ in event.text])
    edits = Levenshtein.editops(text, sent)
    is_wrong = np.isin(range(len(text)), [place for kind, place, _ in edits if kind != "insert"])
    assert is_wrong[confidence < 0.7].mean() > 0.25 and is_wrong[confidence > 0.99].mean() < 0.04
    assert np.mean(confidence[is_wrong] < 0.9) > 0.5
