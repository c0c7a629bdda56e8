"""A band of Morse contest stations, who call in the ways that are heard on the air."""

from dataclasses import dataclass, field

import numpy as np
from gnuradio.modemkit.arrays import Array
from gnuradio.modemkit.survey.spots.calls import is_regular
from gnuradio.modemkit.survey.spots.directory import installed_directory
from scipy import fft

from . import channel, morse_air
from .spectra import noise

_LANE_RATE, _LANE_HZ = morse_air.RATE // 8, 450  # each frequency is made apart, so far either side
_UNLISTED_SHARE = 0.15
# A call of CQ, the runner's exchange, a caller's, and the runner's ways to end a contact.
_HABITS = [
    ("CQ {me} {me} TEST", "{you} 5NN {zone}", "5NN {zone}", ("TU", "TU {me}")),
    ("TEST {me}", "{you} 5NN {serial}", "TU 5NN {serial}", ("TU", "TU {me}", "{you} TU {me}")),
    ("{me} {me} TEST", "{you} 5NN {serial}", "R 5NN {serial}", ("TU {me} TEST", "TU")),
    ("CQ TEST DE {me} {me}", "{you} GM 599 {serial}", "GM 599 {serial} TU", ("73 {me} QRZ",)),
    ("CQ CWT {me}", "{you} ANN {serial}", "BOB {serial}", ("TU {me}",)),
    ("CQ WW {me}", "{you} ENN {zone}", "5NN {zone}", ("TU", "{me}")),
    ("CQ CQ POTA DE {me} {me} K", "{you} TU UR 55N BK", "BK RR 57N 73", ("TU 73 DE {me}",)),
]


@dataclass
class Contester:
    call: str
    freq: float
    snr: float  # key down, in 2500 Hz, and the mean over its fading
    wpm: float
    runs: bool
    overs: list[tuple[float, Array]] = field(default_factory=list)  # s, and the keying

    def send(self, text: str, start: float, rng: np.random.Generator) -> float:
        """Returns when it ends. Loggers' keyers are exact, but their spaces are often short."""
        keyer = morse_air.Operator(self.wpm, 0, word_gap=rng.uniform(5.5, 7.5), unevenness=0.02)
        keying = keyer.send(text, rng).real[:: morse_air.RATE // _LANE_RATE]
        self.overs.append((start, keying))
        return start + len(keying) / _LANE_RATE

    def on_air(self, count: int, lane_hz: float, rng: np.random.Generator) -> Array:
        keying = np.zeros(count)
        for start, over in self.overs:
            place = keying[round(start * _LANE_RATE) :][: len(over)]
            place += over[: len(place)]
        path = channel.MODERATE if rng.random() < 0.25 else channel.QUIET
        gains = channel.fade(np.ones(count), _LANE_RATE, path, rng) * 10 ** (self.snr / 20)
        return channel.mistune(keying * gains, _LANE_RATE, self.freq - lane_hz)


def contest(
    runners: int, seconds: int, rate: int, rng: np.random.Generator
) -> tuple[list[Contester], Array]:
    """Everyone who sends, and the I/Q. The runners are 150 Hz apart or more, at -3 to +40 dB."""
    calls = sorted(filter(is_regular, installed_directory().calls))
    assert calls, "the call signs come from hamradio-files"
    spare = 0.8 * rate - 150 * runners
    places = np.sort(rng.uniform(0, spare, runners)) + 150 * np.arange(runners) - 0.4 * rate
    count, bins = seconds * _LANE_RATE, np.arange(-_LANE_HZ * seconds, _LANE_HZ * seconds)
    spectrum, everyone = np.zeros(seconds * rate, np.complex64), []
    for hz in np.round(places):
        runner = Contester(
            _call(calls, rng), hz, rng.triangular(-3, 5, 40), rng.uniform(22, 38), True
        )
        group = [runner, *_run(runner, seconds, calls, rng)]
        lane = sum(one.on_air(count, hz, rng) for one in group)
        spectrum[bins + round(hz * seconds)] += fft.fft(lane, norm="forward")[bins]
        everyone += group
    floor = noise(seconds * rate, rng) * np.sqrt(rate / 2500)
    return everyone, fft.ifft(spectrum, norm="forward") + floor


def _call(calls: list[str], rng: np.random.Generator) -> str:
    """Some are in no list, and one letter from a call sign that is."""
    call = calls[rng.integers(len(calls))]
    is_new = rng.random() < _UNLISTED_SHARE and "/" not in call
    return call[:-1] + rng.choice(morse_air.ALPHABET[:26]) if is_new else call


def _run(
    runner: Contester, seconds: int, calls: list[str], rng: np.random.Generator
) -> list[Contester]:
    """Lets it call and work others until the time is up, and returns those."""
    calling, exchange, reply, endings = _HABITS[rng.integers(len(_HABITS))]
    callers, now, is_idle = [], rng.uniform(0, 6), True

    def says(one: Contester, text: str, you: str = "", wait: float = 0.3) -> float:
        numbers = {"zone": rng.integers(1, 41), "serial": f"{rng.integers(1, 999):03}"}
        return one.send(text.format(me=one.call, you=you, **numbers), now + wait, rng)

    while now < seconds:
        now = says(runner, calling) if is_idle else now
        if is_idle := rng.random() < 0.5:
            now += rng.uniform(1.5, 3.5)
            continue
        # Those who click on a spot land on the very frequency.
        aside = rng.uniform(-100, 100) if rng.random() < 0.7 else rng.normal(0, 8)
        caller = Contester(
            _call(calls, rng), runner.freq + aside, rng.uniform(-10, 25), rng.uniform(22, 36), False
        )
        callers.append(caller)
        now = says(
            caller, "{me}" if rng.random() < 0.8 else "{me} {me}", wait=rng.uniform(0.2, 0.9)
        )
        now = says(runner, exchange, caller.call)
        now = says(caller, reply)
        now = says(runner, rng.choice(endings), caller.call)
    return callers
