"""RDS groups as gr-rds's decoder gives them, for its parser and panel."""

from collections.abc import Iterable

import pmt
from numpy.typing import DTypeLike

from ..._native import make_pdu
from ...events import Event, Kind
from ..pdus import Decoder

_GROUPS = pmt.intern("groups")
_VERSION_B = 0x08  # in a group's third byte. Such a group has the offset word C', written c


class GroupDecoder(Decoder):
    """Also publishes each whole group on `groups`: its 8 bytes, and 4 that name its offsets."""

    def __init__(self, input_type: DTypeLike) -> None:
        super().__init__(input_type)
        self.message_port_register_out(_GROUPS)

    def publish(self, events: Iterable[Event]) -> None:
        super().publish(events := list(events))
        if pmt.is_null(self.message_subscribers(_GROUPS)):
            return
        for event in events:
            if event.kind == Kind.FRAME and "lost_blocks" not in event.fields:
                offsets = b"ABcD" if event.data[2] & _VERSION_B else b"ABCD"
                self.message_port_pub(_GROUPS, make_pdu({}, event.data + offsets))
