"""An over on the simulated band, which a station there decodes and answers."""

import logging
from functools import partial

import numpy as np
from gnuradio import blocks, gr

from ...arrays import Array
from ...blocks.base import Hier
from ...blocks.endpoints import CallSink
from ...blocks.pdus import EventTap
from ...events import Event, Kind
from ...flows.carrier import CarrierOrder, send_carrier
from ...flows.transmission import Transmission, TransmitOrder
from ...io.endpoints import Sink
from ...io.station_lines import edited
from ..tuning import TONE, Tuning, readable
from .simulated_band import STREAM, Partner, SimulatedBand
from .transmission import TransmissionSession

log = logging.getLogger(__name__)

_GAIN = 0.01  # which brings a transmitter down to about the stations' level
_AHEAD_SECONDS = 0.25  # of the band, so that the signal has no holes
_SWITCHING_SECONDS = 1.25  # after an over, by which it has passed the receiver
_PATIENCE_SECONDS = 0.1
_LONGEST_OVER = 2000  # characters that a station keeps


class PracticeSession(TransmissionSession):
    """`tuning` is where the order is sent."""

    holds_hardware = False

    def __init__(
        self, order: TransmitOrder | CarrierOrder, band: SimulatedBand, tuning: Tuning
    ) -> None:
        super().__init__(order)
        self._band, self._tuning = band, tuning
        self._partner: Partner | None = None
        self._heard = ""

    @property
    def is_keyed(self) -> bool:
        return True

    def wire(self) -> None:
        order, signal = self.order, self._tuning.place_in(STREAM)
        sink = Sink(_Antenna(CallSink(np.complex64, self._radiate)), order.output, signal)
        self.run.after_success(self._switch_over)
        if isinstance(order, CarrierOrder):
            send_carrier(self.run, order, sink)
            return
        assert isinstance(order, TransmitOrder)
        transmitter = Transmission(self.run, order, sink=sink).block
        self._partner = self._band.partner_at(self._tuning)
        if not self._partner:
            log.info(f"Nobody listens here; click the {order.mode.name.upper()} station.")
            return
        own, followed = self._partner.tuning, order.mode.contact.followed_options
        shared = {name: value for name, value in order.settings.items() if name in followed}
        settings = {**own.all_settings, **readable(order.mode, shared)}
        receiver = order.mode.receiver.build(own.place_in(STREAM), settings, frozenset()).block
        self.run.graph.connect(transmitter, receiver)
        self.run.graph.msg_connect((receiver, "events"), (EventTap(self._hear), "events"))
        self.run.after_success(partial(self._answer, order))
        self._partner.listen()

    def clean_up(self) -> None:
        self._band.operator.fall_silent()
        if self._partner:
            self._partner.stand_by()

    def _answer(self, order: TransmitOrder) -> None:
        """In the operator's own variant, and at their speed."""
        if self._partner and not self.is_stopping:
            tone = self._partner.tuning.all_settings[TONE]
            self._partner.answer(self._heard, {**order.settings, TONE: tone})

    def _radiate(self, samples: Array) -> None:
        """Returns when the band has taken most of it, which sets the pace."""
        operator = self._band.operator
        operator.say(samples.copy())
        while not (self.is_stopping or operator.has_less_than(_AHEAD_SECONDS, _PATIENCE_SECONDS)):
            pass

    def _switch_over(self) -> None:
        self._radiate(np.zeros(round(_SWITCHING_SECONDS * STREAM.rate), np.complex64))

    def _hear(self, event: Event) -> None:
        if event.kind == Kind.TEXT:
            self._heard = edited(self._heard, event)[-_LONGEST_OVER:]


class _Antenna(Hier):
    """To a flow it is a live output, which a bare CallSink is not."""

    def __init__(self, sink: gr.basic_block) -> None:
        super().__init__([np.complex64], [])
        self.connect(self, blocks.multiply_const_cc(_GAIN), sink)
