"""Events as PDUs: a metadata dictionary paired with the text or the frame as a u8vector."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import pmt
from numpy.typing import DTypeLike

from .._native import make_pdu, rest_for_listeners, split_pdu
from ..arrays import Array
from ..errors import RefusalError
from ..events import Event, Kind
from .base import Block, StreamBlock

_EVENTS = pmt.intern("events")
_KINDS = tuple(Kind)


def event_to_pdu(event: Event) -> Any:
    metadata = {"mode": event.mode, "kind": str(event.kind), "time": float(event.time)}
    metadata |= {
        key: float(value)
        for key, value in (("freq", event.freq), ("snr", event.snr))
        if value is not None
    }
    if event.kind == Kind.FRAME and event.text:
        metadata["text"] = event.text
    payload = event.text.encode() if event.kind == Kind.TEXT else event.data
    return make_pdu({**event.fields, **metadata}, bytes(payload))


def event_from_pdu(pdu: Any) -> Event:
    """Read a PDU. One from another module, with none of our metadata, counts as a frame."""
    metadata, payload = split_pdu(pdu)
    fields = {} if metadata is None or metadata is False else metadata
    if not isinstance(fields, dict):
        raise RefusalError("its metadata is not a dictionary")
    if (name := str(fields.pop("kind", Kind.FRAME))) not in _KINDS:
        raise RefusalError(f"its kind is not one of {', '.join(_KINDS)}")
    kind = Kind(name)
    is_text = kind == Kind.TEXT
    if "mode" not in fields and not is_text:
        fields.setdefault("text", payload.hex(" "))
    return Event(
        mode=str(fields.pop("mode", "unknown")),
        kind=kind,
        time=_pop_number(fields, "time") or 0.0,
        freq=_pop_number(fields, "freq"),
        snr=_pop_number(fields, "snr"),
        text=payload.decode(errors="replace") if is_text else str(fields.pop("text", "")),
        data=b"" if is_text else payload,
        fields=fields,
    )


def _pop_number(fields: dict[str, Any], key: str) -> float | None:
    value = fields.pop(key, None)
    if value is not None and not isinstance(value, int | float):
        raise RefusalError(f"its {key} is not a number")
    return value


def message_bytes(message: Any, end_lines: bool = False) -> bytes:
    """The bytes of a PDU or a u8vector, or the text that a Qt message box sends.

    The box leaves out the Enter. With `end_lines`, text that ends in mid-word gets a line end.
    """
    content = pmt.cdr(message) if pmt.is_pair(message) else message
    if pmt.is_symbol(content):
        text = str(pmt.symbol_to_string(content))
        return (text + "\n" * (end_lines and not text[-1:].isspace())).encode()
    if pmt.is_u8vector(content):
        return bytes(pmt.u8vector_elements(content))
    raise RefusalError("it is neither text nor a PDU of bytes")


class Decoder(StreamBlock):
    """A stream block that publishes events, and takes no input while a listener is far behind."""

    def __init__(
        self,
        input_type: DTypeLike,
        outputs: Sequence[DTypeLike] = (),
        optional_outputs: Sequence[DTypeLike] = (),
    ) -> None:
        super().__init__(input_type, outputs, optional_outputs)
        self.message_port_register_out(_EVENTS)

    def step(self, inputs: Sequence[Array], outputs: Sequence[Array]) -> int:
        return 0 if rest_for_listeners(self.gateway) else super().step(inputs, outputs)

    def publish(self, events: Iterable[Event]) -> None:
        for event in events:
            self.message_port_pub(_EVENTS, event_to_pdu(event))


class EventTap(Block):
    """Calls `handler` with each event on its `events` port, and `on_end` after the last."""

    def __init__(
        self, handler: Callable[[Event], None], on_end: Callable[[], None] = lambda: None
    ) -> None:
        super().__init__()
        self._on_end = on_end
        self.on_message("events", lambda pdu: handler(event_from_pdu(pdu)))

    def stop(self) -> bool:
        super().stop()
        with self.guard():
            self._on_end()
        return True

    @property
    def waiting(self) -> int:
        return int(self.gateway.nmsgs(_EVENTS))

    def drop_oldest(self, count: int) -> int:
        """Returns how many there were to drop. Safe to call from any thread."""
        return sum(self.delete_head_nowait(_EVENTS) is not None for _ in range(count))
