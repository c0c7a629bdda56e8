"""Sending PSK31."""

import threading
from collections.abc import Sequence

import numpy as np
import pmt

from ...arrays import Array
from ...errors import require_range
from ...events import Event, Kind
from ...modems.psk31.modulator import IDLE_SECONDS, Modulator
from ...modems.psk31.text import TextDecoder
from ...modems.psk31.waveform import (
    MODE,
    SAMPLE_RATE,
    require_tone,
    variant_named,
)
from ..base import Hier
from ..bursts import BurstSource
from ..pdus import event_to_pdu
from ..resampler import USABLE_SHARE
from ..tuning import item_type, upconverter

_EVENTS = pmt.intern("events")
_MOST_SAMPLES = 2048  # in a call: idling made in advance would delay what is typed
_LOWEST_AUDIO_TONE = 100  # Hz
_HIGHEST_TONE = USABLE_SHARE * SAMPLE_RATE


class psk31_modulator(BurstSource):
    """Text on `pdus` in; complex samples at 8 kHz out, whose real part is the audio.

    It idles for `idle` seconds before it ends a burst. `events` has the text as it goes out.
    """

    def __init__(
        self,
        tone: float = 1000,
        variant: str = "bpsk31",
        idle: float = IDLE_SECONDS,
        continuous: bool = False,
        end_lines: bool = False,
    ) -> None:
        self._modulator = Modulator(variant_named(variant), tone, idle)
        super().__init__(self._modulator, np.complex64, continuous, end_lines)
        self.message_port_register_out(_EVENTS)
        self._echo = TextDecoder()
        self._changing = threading.Lock()

    def set_tone(self, tone: float) -> None:
        require_tone(tone)
        self._modulator.tone = tone

    def set_variant(self, variant: str) -> None:
        """A change ends the burst, and drops the text that was waiting."""
        with self._changing:
            if (wanted := variant_named(variant)) != self._modulator.variant:
                self._modulator.clear()
                self._modulator.variant = wanted

    def step(self, inputs: Sequence[Array], outputs: Sequence[Array]) -> int:
        with self._changing:
            count = super().step(inputs, [outputs[0][:_MOST_SAMPLES]])
        erase, text = self._echo.decode(self._modulator.take_sent())
        if erase or text:
            time, tone = self.nitems_written(0) / SAMPLE_RATE, self._modulator.tone
            event = Event(MODE, Kind.TEXT, time, tone, text=text, fields={"erase": erase})
            self.message_port_pub(_EVENTS, event_to_pdu(event))
        return count


class psk31_transmitter(Hier):
    """Text on `pdus` in; audio or I/Q at any rate out, and `events` as from `psk31_modulator`."""

    def __init__(
        self,
        samp_rate: float = SAMPLE_RATE,
        signal: str = "audio",
        offset: float = 0,
        sideband: str = "upper",
        tone: float = 1000,
        variant: str = "bpsk31",
        idle: float = IDLE_SECONDS,
        continuous: bool = False,
        end_lines: bool = False,
    ) -> None:
        super().__init__([], [item_type(signal)])
        self._lowest = -_HIGHEST_TONE if signal == "iq" else _LOWEST_AUDIO_TONE
        self.modulator = psk31_modulator(0, variant, idle, continuous, end_lines)
        self.set_tone(tone)
        baud = variant_named(variant).baud
        band = tone - baud, tone + baud
        converter = upconverter(samp_rate, SAMPLE_RATE, signal, offset, sideband, band)
        self.connect(self.modulator, converter, self)
        self.accept_messages("pdus", self.modulator)
        self.offer_events(self.modulator)
        self.set_offset, self.set_variant = converter.set_offset, self.modulator.set_variant

    def set_tone(self, tone: float) -> None:
        require_range("tone", tone, self._lowest, _HIGHEST_TONE, "Hz")
        self.modulator.set_tone(tone)
