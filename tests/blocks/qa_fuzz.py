"""Whatever message arrives on a port, the block obeys it or drops it, and goes on."""

import numpy as np
import pmt
import pytest
from gnuradio import modemkit
from gnuradio.modemkit.blocks.commands import message_frequency
from gnuradio.modemkit.blocks.pdus import event_from_pdu, message_bytes
from gnuradio.modemkit.io.event_formats import JsonFormat, LogFormat
from hypothesis import given
from hypothesis import strategies as st
from support.fuzz import unless_refused

KEY = st.sampled_from(["freq", "kind", "time", "mode", "text", "pi", "ps", "af", "clock"]).map(
    pmt.intern
)
ATOM = KEY | st.sampled_from(
    [
        *map(pmt.to_pmt, [None, True, 7, -1, 98.5e6, np.nan, np.inf, 1j]),
        *(pmt.to_pmt(np.array([1, 200], dtype)) for dtype in (np.uint8, np.float32)),
        pmt.from_uint64(1 << 63),
        pmt.init_s64vector(1, [1]),
        pmt.PMT_EOF,
    ]
)


def dictionary(pairs):
    result = pmt.make_dict()
    for key, value in pairs:
        result = pmt.dict_add(result, key, value)
    return result


def containers(inner):
    return st.one_of(
        st.builds(pmt.cons, inner, inner),
        st.builds(pmt.make_vector, st.integers(0, 2), inner),
        st.lists(st.tuples(KEY | inner, inner), max_size=2).map(dictionary),
    )


MESSAGE = st.recursive(ATOM, containers, max_leaves=4)
COMMAND = st.builds(pmt.cons, KEY, MESSAGE) | MESSAGE


@pytest.fixture(scope="module")
def unwrapper():
    return next(modemkit.plain_events().every_part())


@given(
    message=st.builds(pmt.cons, containers(MESSAGE) | ATOM, st.just(pmt.init_u8vector(1, [65])))
    | MESSAGE
)
def test_pdus(unwrapper, message):
    unwrapper._on_events(message)
    assert unwrapper.failure is None
    assert isinstance(unless_refused(message_bytes, message), bytes | None)
    if event := unless_refused(event_from_pdu, message):
        assert JsonFormat().format(event).endswith("}\n")
        LogFormat().format(event).encode()


@pytest.fixture(scope="module")
def modulator():
    return modemkit.rds_modulator()


@given(message=COMMAND)
def test_commands(modulator, message):
    assert np.isfinite(unless_refused(message_frequency, message) or 0)
    modulator._on_cmd(message)
    assert modulator.failure is None and len(modulator.encoder.next_group()) == 4
