"""Packet stations, and the radios between them and a receiver. All at Dire Wolf's RATE."""

import string
from collections import Counter
from collections.abc import Iterable

import numpy as np
from gnuradio.modemkit.arrays import Array

from .direwolf import RATE

Rng = np.random.Generator

_CALL_CHARACTERS = list(string.ascii_uppercase + string.digits)
_TEXT_CHARACTERS = [chr(code) for code in range(33, 127) if chr(code) != "<"]
_EMPHASIS_CORNER_HZ = 300
_FLAG = "01111110"
PHASES = ("continuous", "restarting", "two oscillators")


def random_lines(count: int, rng: Rng) -> list[str]:
    def word(characters: list[str], shortest: int, longest: int) -> str:
        return "".join(rng.choice(characters, rng.integers(shortest, longest + 1)))

    paths = rng.choice(["", ",WIDE2-1", ",WIDE1*,WIDE2-1"], count)
    return [
        f"{word(_CALL_CHARACTERS, 4, 6)}>APRS{path}:{word(_TEXT_CHARACTERS, 20, 70)}"
        for path in paths
    ]


def line_levels(frame: bytes, flags: int = 20, spoilt: bool = False) -> Array:
    """The tone of each bit, from the standard alone. If `spoilt`, the checksum is wrong."""
    check = 0xFFFF
    for byte in frame:
        for place in range(8):
            check = check >> 1 ^ (0x8408 if (check ^ byte >> place) & 1 else 0)
    whole = frame + (check ^ (0x5A5A if spoilt else 0xFFFF)).to_bytes(2, "little")
    bits = "".join(f"{byte:08b}"[::-1] for byte in whole).replace("11111", "111110")
    return np.cumsum([bit == "0" for bit in _FLAG * flags + bits + _FLAG * 2]) % 2


def home_made(
    levels: Array,
    phase: str = "continuous",
    tones_hz: tuple[float, float] = (1200, 2200),
    is_square: bool = False,
    slope: int = 0,
) -> Array:
    """A burst at unit power, from a sender with one of the PHASES, through a voice radio."""
    from scipy import signal

    level = np.repeat(levels, RATE // 1200)
    now, hz = np.arange(len(level)), np.take(tones_hz, level)
    last_change = np.maximum.accumulate(now * (np.diff(level, prepend=level[0]) != 0))
    cycles = {
        "continuous": np.cumsum(hz) / RATE,
        "restarting": hz * (now - last_change) / RATE,
        "two oscillators": hz * now / RATE + 0.37 * level,
    }[phase]
    wave = np.sin(2 * np.pi * cycles)
    voice_band = signal.butter(4, 3400, fs=RATE, output="sos")
    return emphasise(signal.sosfilt(voice_band, np.sign(wave) if is_square else wave), slope)


def with_pauses(bursts: Iterable[Array], rng: Rng) -> Array:
    return np.concatenate([np.pad(burst, rng.integers(RATE // 50, RATE // 12)) for burst in bursts])


def emphasise(audio: Array, slope: int) -> Array:
    """Up (1) or down (-1) by 6 dB an octave, as FM radios do, at unit power."""
    response = 1 + 1j * np.fft.rfftfreq(size := 1 << 17, 1 / RATE) / _EMPHASIS_CORNER_HZ
    assert len(audio) < size
    shaped = np.fft.irfft(np.fft.rfft(audio, size) * response**slope)[: len(audio)]
    return shaped / shaped.std()


def on_fm(audio: Array, deviation_hz: float, offset_hz: float) -> Array:
    """A carrier of unit power, for audio of unit power."""
    hz = audio * deviation_hz / np.sqrt(2) + offset_hz
    return np.exp(2j * np.pi * np.cumsum(hz) / RATE)


def loudspeaker(air: Array) -> Array:
    """What a plain FM receiver makes of I/Q, with its squelch open."""
    from scipy import signal

    channel = signal.sosfilt(signal.butter(6, 6250, fs=RATE, output="sos"), air)
    turns = np.diff(np.unwrap(np.angle(channel)))
    de_emphasis = signal.butter(1, _EMPHASIS_CORNER_HZ, fs=RATE, output="sos")
    voice_band = signal.butter(2, (300, 3400), "bandpass", fs=RATE, output="sos")
    return signal.sosfilt(np.vstack([de_emphasis, voice_band]), turns)


def lost_and_false(sent: list[str], received: list[str]) -> tuple[int, int]:
    """A frame that comes out twice is false the second time."""
    wanted, found = Counter(sent), Counter(received)
    return (wanted - found).total(), (found - wanted).total()
