"""Sending RDS."""

import math
from collections.abc import Sequence
from dataclasses import fields
from numbers import Real
from typing import Any

import numpy as np
from gnuradio import blocks, gr

from ..._native import pad_stream
from ...arrays import Array
from ...errors import RefusalError, require_range
from ...modems.rds.encoder import Encoder, Programme
from ...modems.rds.modulator import Modulator
from ...modems.rds.waveform import TOP_HZ
from ..base import Block, Hier
from ..commands import message_settings
from ..tuning import item_type
from ..wfm.fm import DEVIATION_HZ, RECEIVING_RATE, SENDING_RATE, FmOutput
from ..wfm.stereo import SOUND_RATE, StereoEncoder, pilot_source

_SETTINGS = [field.name for field in fields(Programme)]


class _Setters:
    """Each raises RefusalError, and changes nothing, for a value that cannot be sent."""

    encoder: Encoder

    def set_pi(self, pi: int) -> None:
        self.encoder.change(pi=pi)

    def set_ps(self, ps: str) -> None:
        self.encoder.change(ps=ps)

    def set_rt(self, rt: str) -> None:
        self.encoder.change(rt=rt)

    def set_pty(self, pty: int) -> None:
        self.encoder.change(pty=pty)

    def set_af(self, af: Sequence[float]) -> None:
        self.encoder.change(af=tuple(af))

    def set_clock(self, clock: bool) -> None:
        self.encoder.change(clock=clock)


class rds_modulator(_Setters, Block):
    """A station's RDS on its subcarrier, within ±1, at 228 kHz and without end.

    The port `cmd` takes a dictionary of new settings, or one as a pair.
    """

    def __init__(
        self,
        pi: int = 0xFFFF,
        ps: str = "",
        rt: str = "",
        pty: int = 0,
        af: Sequence[float] = (),
        clock: bool = True,
    ) -> None:
        Block.__init__(self, outputs=[np.float32])
        self.encoder = Encoder(Programme(pi, ps, rt, pty, tuple(af), clock))
        self._modulator = Modulator()
        self._unsent: Array = np.zeros(0, np.float32)
        self.on_message("cmd", self._obey)

    def step(self, inputs: Sequence[Array], outputs: Sequence[Array]) -> int:
        if not len(self._unsent):
            self._unsent = self._modulator.process(self.encoder.next_group())
        piece, self._unsent = np.split(self._unsent, [len(outputs[0])])
        outputs[0][: len(piece)] = piece
        return len(piece)

    def _obey(self, message: Any) -> None:
        settings = message_settings(message, _SETTINGS)
        for name, value in settings.items():
            if not _has_its_type(name, value):
                raise RefusalError(f"its {name} has the wrong type")
        self.encoder.change(**settings)


def _has_its_type(name: str, value: Any) -> bool:
    if name == "af":
        is_list = isinstance(value, list | tuple | np.ndarray)
        return is_list and all(isinstance(hz, Real) for hz in value)
    return isinstance(value, str if name in ("ps", "rt") else int)


class rds_transmitter(_Setters, Hier):
    """A stereo station with RDS: with `sound`, left and right in; I/Q or a multiplex out.

    It runs for `seconds`, with silence once the sound has ended. If that is 0, it ends with the
    sound, or never. `deviation` is the peak in Hz that RDS takes.
    """

    def __init__(
        self,
        samp_rate: float = RECEIVING_RATE,
        signal: str = "iq",
        offset: float = 0,
        pi: int = 0xFFFF,
        ps: str = "",
        rt: str = "",
        pty: int = 0,
        af: Sequence[float] = (),
        clock: bool = True,
        sound: bool = True,
        emphasis: float = 50,
        sound_rate: float = SOUND_RATE,
        deviation: float = 3000,
        seconds: float = 0,
    ) -> None:
        Hier.__init__(self, [np.float32] * 2 * sound, [item_type(signal)])
        require_range("deviation of RDS", deviation, 1000, 7500, "Hz")
        require_range("duration", seconds, 0, 1e9, "s")
        modulator = rds_modulator(pi, ps, rt, pty, af, clock)
        back_end = FmOutput(samp_rate, signal, offset, TOP_HZ)
        length, mixer = math.ceil(seconds * SENDING_RATE), blocks.add_ff()
        self.connect(modulator, blocks.multiply_const_ff(deviation / DEVIATION_HZ), (mixer, 1))
        if sound:
            stereo = StereoEncoder(sound_rate, emphasis)
            silence = math.ceil(seconds * sound_rate)
            for port in range(2):
                padding = pad_stream(gr.sizeof_float, after=silence)
                self.connect((self, port), padding, (stereo, port))
        self.connect(stereo if sound else pilot_source(), mixer)
        ending = [blocks.head(gr.sizeof_float, length)] if length else []
        self.connect(mixer, *ending, *back_end.chain, self)
        self.accept_messages("cmd", modulator)
        self.encoder, self.set_offset = modulator.encoder, back_end.set_offset
