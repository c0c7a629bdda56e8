import pmt
import pytest
from gnuradio.modemkit import Event, event_from_pdu, event_to_pdu
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.events import Kind


@pytest.mark.parametrize(
    "event",
    [
        Event("morse", Kind.TEXT, 1.5, 700.0, -3.0, text="Ü 73", fields={"wpm": 22.5}),
        Event("hram8", Kind.DATA, 0.0, data=bytes(range(256))),
        Event("packet", Kind.FRAME, 2.0, text="A>B:x", data=b"\0x", fields={"path": ["C", "D"]}),
        Event("cohpsk", Kind.STATUS, 3.0, fields={"sync": False}),
    ],
)
def test_events_survive_the_trip(event):
    assert event_from_pdu(event_to_pdu(event)) == event


def test_the_vector_is_the_text():
    pdu = event_to_pdu(Event("morse", Kind.TEXT, 0, text="É"))
    assert bytes(pmt.u8vector_elements(pmt.cdr(pdu))) == "É".encode()


def test_another_modules_pdu_is_a_frame():
    event = event_from_pdu(pmt.cons(pmt.PMT_NIL, pmt.init_u8vector(2, [1, 2])))
    assert (event.kind, event.data, event.text) == (Kind.FRAME, b"\1\2", "01 02")


@pytest.mark.parametrize("metadata", [3, {"time": "noon"}])
def test_malformed_metadata_is_refused(metadata):
    with pytest.raises(RefusalError, match="its "):
        event_from_pdu(pmt.cons(pmt.to_pmt(metadata), pmt.init_u8vector(0, [])))


def test_changing_strings_are_not_symbols_and_nested_fields_keep_their_order():
    fields = {"z": [{"name": "Ü", "on": True}], "a": 1, "none": None, "pair": (1, 2.5)}
    event = Event("rds", Kind.FRAME, 0.0, text="D3C2", fields=fields)
    pdu = event_to_pdu(event)
    assert pmt.is_u8vector(pmt.dict_ref(pmt.car(pdu), pmt.intern("text"), pmt.PMT_NIL))
    assert list(event_from_pdu(pdu).fields.items()) == list(fields.items())
