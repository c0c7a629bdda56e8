"""Morse from ebook2cw and from a model of an operator, and multimon-ng to read ours."""

import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import Levenshtein
import numpy as np
import soundfile
from gnuradio.modemkit.arrays import Array
from gnuradio.modemkit.modems.morse.code import CODES
from gnuradio.modemkit.modems.morse.receiver import Receiver

from . import channel

RATE = 8000
ALPHABET = list("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789")
_WORDS = "CQ DE TNX FER CALL UR RST 599 NAME QTH RIG WX IS THE AND GOOD HERE 73 = HW? ES OM"


def code_groups(count: int, rng: np.random.Generator) -> str:
    return " ".join("".join(rng.choice(ALPHABET, 5)) for _ in range(count))


def random_text(words: int, rng: np.random.Generator) -> str:
    """Half jargon, and half groups that nothing could predict."""
    return " ".join(
        rng.choice(_WORDS.split()) if i % 2 else code_groups(1, rng) for i in range(words)
    )


@dataclass(frozen=True)
class Operator:
    wpm: float = 20
    tone: float = 700
    dah: float = 3  # dits, as are the next two
    letter_gap: float = 3
    word_gap: float = 7
    unevenness: float = 0  # the standard deviation of the logarithm of every length

    def send(self, text: str, rng: np.random.Generator) -> Array:
        """A complex tone of amplitude 1, which starts and ends with a mark."""
        dits: list[float] = []
        for word in text.split():
            for character in word:
                for element in CODES[character]:
                    dits += [1 if element == "." else self.dah, 1]
                dits[-1] = self.letter_gap
            dits[-1] = self.word_gap
        lengths = dits[:-1] * rng.lognormal(0, self.unevenness, len(dits) - 1) * 1.2 / self.wpm
        key = np.repeat(np.arange(len(lengths)) % 2 == 0, np.rint(lengths * RATE).astype(int))
        edge = np.hanning(RATE // 160)
        return channel.mistune(np.convolve(key, edge / edge.sum()), RATE, self.tone)


def silence(seconds: float) -> Array:
    return np.zeros(round(seconds * RATE))


def in_noise(signal: Array, snr_db: float, rng: np.random.Generator) -> Array:
    """Audio, with a second of noise either side. The SNR is that of amplitude 1, in 2500 Hz."""
    return channel.add_noise(np.pad(signal.real, RATE), RATE, snr_db, 2500, rng, power=0.5)


def events_of(signal, **settings):
    receiver = Receiver(**settings)
    return receiver.process(signal) + receiver.finish()


def read(signal, **settings):
    return "".join(event.text for event in events_of(signal, **settings))


def first_text_delay(audio: Array) -> float:
    """Seconds from the start of the signal in `in_noise` until the receiver gives a character."""
    receiver, step = Receiver(), RATE // 20
    for end in range(step, len(audio), step):
        if any(event.text for event in receiver.process(audio[end - step : end])):
            return end / RATE - 1
    return np.inf


def ebook2cw(text: str, *options: object) -> Array:
    with tempfile.TemporaryDirectory() as folder:
        words = [*f"env HOME=. ebook2cw -O -p -c - -s {RATE} -o x".split(), *map(str, options)]
        line = f"{text}\n".encode()
        subprocess.run(words, input=line, cwd=folder, capture_output=True, check=True)
        return soundfile.read(Path(folder) / "x.ogg")[0]


def multimon(audio: Array, wpm: float, threshold: float) -> str:
    """What it reads when given the speed, and a threshold as a share of the peak."""
    from scipy.signal import resample_poly  # slow to import

    samples = resample_poly(np.pad(audio, (0, 3 * RATE)), 22050, RATE) / np.abs(audio).max()
    dit = str(round(1200 / wpm))
    settings = ["-y", "-d", dit, "-g", dit, "-x", "-o", str(round(16000 * threshold))]
    command = ["multimon-ng", "-q", "-c", "-a", "MORSE_CW", *settings, "-t", "raw", "-"]
    pcm = (16000 * samples).astype("<i2").tobytes()
    done = subprocess.run(command, input=pcm, capture_output=True, check=True)
    return " ".join(done.stdout.decode(errors="replace").split())


def error_rate(sent: str, received: str) -> float:
    """The edit distance, as a share of what was sent."""
    return min(1.0, Levenshtein.distance(sent, received) / len(sent))
