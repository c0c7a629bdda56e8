"""A transceiver as blocks: its sound both ways, and its dial."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pmt
from gnuradio import blocks, gr

from ..._native import zero_faults
from ...blocks.base import Block, Hier
from ...blocks.commands import message_frequency
from ...blocks.pdus import event_from_pdu
from ...dsp.faults import LARGEST_SAMPLE
from ...errors import RefusalError, require_choice, require_range
from ..radios.settings import USUAL_TIME_LIMIT
from ..signals import Signal
from ..sound_card import USUAL_RATE, SoundCardSink, SoundCardSource
from .dial import Dial
from .gate import PttGate
from .ptt import Ptt
from .switches import open_switch

USUAL_LEAD = 0.05  # s; the relays of a rig and an amplifier take 10 to 30 ms
_USUAL_HANG = 0.5  # s
_CHANNELS = ("both", "left", "right")
_EVENTS, _FREQ = pmt.intern("events"), pmt.intern("freq")


def gain_of(level: float) -> float:
    require_range("transmit level", level, -60, 0, "dB")
    return float(10 ** (level / 20))


def check_timing(lead: float, time_limit: float) -> None:
    require_range("PTT lead", lead, 0, 2, "s")
    require_range("time limit", time_limit, 0, 1e9, "s")


class KeyedSoundCard(Hier):
    """A sound card that a transceiver is on. The arguments are as in `transceiver_sink`."""

    def __init__(
        self,
        device: str,
        signal: Signal,
        rig: str = "",
        ptt: str = "",
        lead: float = USUAL_LEAD,
        time_limit: float = USUAL_TIME_LIMIT,
        hang: float = math.inf,
    ) -> None:
        super().__init__([signal.item_type], [])
        check_timing(lead, time_limit)
        require_range("hang time", hang, 0, math.inf, "s")
        self.card = SoundCardSink(device, signal)
        try:
            switch = open_switch(ptt, rig)
        except RefusalError:
            self.card.close()
            raise
        self._ptt, lead = Ptt(switch), lead if switch else 0  # silence does not key a VOX
        self._gate = PttGate(signal.item_type, self.card, self._ptt, lead, hang, time_limit)
        self.connect(self, self._gate, self.card)
        self.cut = self._gate.cut

    @property
    def is_on_air(self) -> bool:
        return self._ptt.is_keyed

    @property
    def reached_time_limit(self) -> bool:
        return self._gate.reached_time_limit

    def has_sent_all(self) -> bool:
        return self._gate.is_done

    def close(self) -> None:
        """Let go of the card and the PTT, once the flowgraph has let go of this block."""
        self._ptt.close()
        self.card.close()


class transceiver_sink(Hier):
    """Audio in. Plays it on the sound card `device`, and keys a transceiver for each burst.

    `rig` is the HOST[:PORT] of a rigctld. `ptt` is rig, data, vox, rts:PORT, dtr:PORT or
    cm108[:DEVICE[:GPIO]]; by default a `rig` is keyed by CAT. `level` is in dB, up to 0.

    PTT comes at least `lead` seconds before the signal. A burst ends when the input pauses, at a
    `tx_eob` tag or, if it has no tags, after `hang` seconds of zeros. One that lasts `time_limit`
    seconds (0 for never) ends the stream. Transmitting needs a licence.
    """

    def __init__(
        self,
        device: str = "",
        samp_rate: float = USUAL_RATE,
        rig: str = "",
        ptt: str = "",
        level: float = 0,
        lead: float = USUAL_LEAD,
        hang: float = _USUAL_HANG,
        time_limit: float = USUAL_TIME_LIMIT,
    ) -> None:
        super().__init__([np.float32], [])
        self._gain = blocks.multiply_const_ff(gain_of(level))
        self._keyed = KeyedSoundCard(device, Signal(samp_rate), rig, ptt, lead, time_limit, hang)
        self.connect(self, zero_faults(gr.sizeof_float, LARGEST_SAMPLE), self._gain, self._keyed)
        self.close: Callable[[], None] = self._keyed.close

    @property
    def is_on_air(self) -> bool:
        return self._keyed.is_on_air

    def set_level(self, level: float) -> None:
        self._gain.set_k(gain_of(level))


class transceiver_source(SoundCardSource):
    """A transceiver's audio from the sound card `device`, with a warning if it is dead or clipped.

    `channel` is left, right or both, which are mixed.
    """

    def __init__(
        self, device: str = "", samp_rate: float = USUAL_RATE, channel: str = "both"
    ) -> None:
        require_choice("channel", channel, _CHANNELS)
        super().__init__(device, Signal(samp_rate), None if channel == "both" else channel)


class transceiver_dial(Block):
    """Events from audio on `in`; on `events`, with the radio frequency by the rigctld at `rig`.

    A `freq` other than 0 tunes the rig, as does a frequency on `cmd`. With no `rig`, events pass
    unchanged.
    """

    def __init__(self, rig: str = "", freq: float = 0) -> None:
        super().__init__()
        self._dial = Dial(rig) if rig else None
        self.set_freq(freq)
        self.message_port_register_out(_EVENTS)
        self.on_message("in", self._locate)
        self.on_message("cmd", lambda message: self.set_freq(message_frequency(message)))

    def set_freq(self, freq: float) -> None:
        if self._dial and freq:
            self._dial.tune(freq)

    def start(self) -> bool:
        if self._dial:
            self._dial.start()
        return True

    def stop(self) -> bool:
        super().stop()
        if self._dial:
            self._dial.close()
        return True

    def _locate(self, pdu: Any) -> None:
        if self._dial and (freq := self._dial.locate(event_from_pdu(pdu)).freq) is not None:
            metadata = pmt.car(pdu) if pmt.is_dict(pmt.car(pdu)) else pmt.make_dict()
            pdu = pmt.cons(pmt.dict_add(metadata, _FREQ, pmt.from_double(freq)), pmt.cdr(pdu))
        self.message_port_pub(_EVENTS, pdu)
