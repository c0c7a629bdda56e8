"""Whatever names a rig, a PTT or a subtone, and whatever rigctld says, is read or refused."""

import socket
import threading
from contextlib import suppress

from gnuradio.modemkit.io.rig.dial import Dial
from gnuradio.modemkit.io.rig.rigctld import parse_address
from gnuradio.modemkit.io.rig.switches import open_switch
from gnuradio.modemkit.modems.analog.subtones import CTCSS_TONES, DCS_CODES, subtone_of
from hypothesis import given, settings
from hypothesis import strategies as st
from support.fuzz import damaged, made_of, unless_refused


@given(made_of("rig", ":", "[", "]", "::1", "4532", "0", "99999", " ", "\0", "\udc80", "²"))
def test_any_address_is_read_or_refused(text):
    if address := unless_refused(parse_address, text):
        assert address[0] and 0 < address[1] < 65536


@settings(max_examples=60)
@given(damaged(b"0\n14070000\nCW\n500\n600\n") | st.just(b"0\nnan\n") | st.just(b"0\nRPRT 0\n" * 2))
def test_any_reply_is_read_or_refused(replies):
    with socket.create_server(("127.0.0.1", 0)) as server:

        def answer():
            with server.accept()[0] as link:
                server.close()
                link.sendall(replies)
                link.shutdown(socket.SHUT_WR)
                with suppress(OSError):
                    while link.recv(99):
                        pass

        address = f"127.0.0.1:{server.getsockname()[1]}"
        threading.Thread(target=answer, daemon=True).start()
        if dial := unless_refused(Dial, address):
            dial.close()
            assert 0 <= dial.reading.freq <= 1e12 and str(dial.reading).isprintable()


@given(
    st.sampled_from(["rts", "dtr", "cm108", "vox", "rig", ""]),
    made_of(":", "3", "9", " ", "\0", "\udc80", "x" * 99),
)
def test_a_ptt_that_names_no_device_is_refused(kind, rest):
    assert unless_refused(open_switch, f"{kind}:/no/such/{rest}") is None


@given(st.floats() | st.just(0), made_of("0", "23", "8", "D", "n", "I", "²", " "))
def test_any_subtone_is_read_or_refused(ctcss, dcs):
    if subtone := unless_refused(subtone_of, ctcss, dcs):
        assert subtone.value in CTCSS_TONES + DCS_CODES
