"""How the skimmer listens for Morse."""

from ...survey.skimmer.listener import Listener
from ...survey.skimmer.shapes import KeyedLine
from .decoder import SAMPLE_RATE, Decoder

_REACH_HZ = 20  # closer signals share a dit's bandwidth, and can only take turns


class _Core(Decoder):
    fit = 0.0  # anything that comes and goes can be read as Morse

    def __init__(self, freq: float, time: float) -> None:
        super().__init__(reach_hz=_REACH_HZ, freq=freq, time=time, in_crowd=True)


LISTENERS = [Listener(_Core, SAMPLE_RATE, (-_REACH_HZ, _REACH_HZ), KeyedLine())]
