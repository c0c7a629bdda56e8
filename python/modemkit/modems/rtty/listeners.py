"""How the skimmer listens for RTTY."""

from functools import partial

from ...survey.skimmer.listener import Listener
from ...survey.skimmer.shapes import TwoTones
from .receiver import Receiver

_RATE = 1000
_KEYING_HZ = 30  # beyond each tone
_REACH_HZ = 100  # likewise, for a station that drifts


def _open(shift: float, freq: float, time: float) -> Receiver:
    edge = shift / 2 + _REACH_HZ
    receiver = Receiver((-edge, edge), _RATE, freq, time)
    receiver.tune(0)
    return receiver


def _listener(*shifts: float) -> Listener:
    """Any two stations can be a shift apart, so they must not wait for this."""
    edge = max(shifts) / 2 + _KEYING_HZ
    return Listener(
        partial(_open, max(shifts)), _RATE, (-edge, edge), TwoTones(shifts), goes_first=False
    )


LISTENERS = [_listener(170, 200), _listener(425, 450)]
