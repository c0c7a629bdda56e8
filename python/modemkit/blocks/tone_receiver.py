"""What the receivers of one narrow signal in a passband share."""

from collections.abc import Sequence
from typing import Any

from numpy.typing import DTypeLike

from ..dsp.spike import Carrier
from .base import Block, Hier
from .commands import clicked_tuning
from .front_end import FrontEnd
from .tuning import item_type


class ToneReceiver(Hier):
    """A tuner, and a `freq` port that takes a click on the input's spectrum."""

    click_reach: float  # Hz from the dial; in I/Q, a click further off moves the dial
    usual_tone: float  # at which the signal is then heard
    carrier = Carrier.NONE
    _tuner: FrontEnd

    def __init__(self, signal: str, outputs: Sequence[DTypeLike]) -> None:
        super().__init__([item_type(signal)], outputs)
        self._signal, self._is_iq = signal, signal == "iq"
        clicks = Block()
        clicks.on_message("freq", self._take_click)
        self.accept_messages("freq", clicks)

    def set_offset(self, offset: float) -> None:
        self._tuner.set_offset(offset)
        self._offset = offset

    def set_tone(self, tone: float) -> None:
        raise NotImplementedError

    def _tune(
        self, samp_rate: float, modem_rate: float, offset: float, sideband: str, tone: float
    ) -> FrontEnd:
        """Returns the tuner, connected to the input."""
        self.set_tone(tone)
        self._sideband, self._offset = sideband, offset
        self._tuner = FrontEnd(
            samp_rate, modem_rate, self._signal, offset, sideband, (tone, tone), self.carrier
        )
        self.connect(self, self._tuner)
        return self._tuner

    def _take_click(self, message: Any) -> None:
        offset, tone = clicked_tuning(
            message, self._is_iq, self._sideband, self._offset, self.click_reach, self.usual_tone
        )
        if offset != self._offset:
            self.set_offset(offset)
        self.set_tone(tone)
