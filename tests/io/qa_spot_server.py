"""Spots over telnet."""

import os
import pty
import re
import select
import socket
import subprocess
from contextlib import ExitStack
from datetime import UTC, datetime

import pytest
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.events import Event, Kind
from gnuradio.modemkit.io import spot_server
from gnuradio.modemkit.io.spot_lines import spot_line
from gnuradio.modemkit.io.spot_server import SpotServer, Spotter, parse_address
from gnuradio.modemkit.io.tcp_server import MOST_CLIENTS
from gnuradio.modemkit.io.telnet import LONGEST_LINE, LineReader
from hypothesis import given
from hypothesis import strategies as st
from support.command import environment, wait_until
from support.fuzz import made_of, unless_refused

NOW = datetime(2026, 1, 2, 15, 16, tzinfo=UTC)
LINE = "DX de N0CALL-#:  14026.0  N1CALL         24 dB  29 WPM  CQ            1516Z"
PROMPT = "N2CALL de SKIMMER 2026-01-02 15:16Z CwSkimmer >"


def spot(call="N1CALL", freq=14_026_020, snr=17.2, mode="morse", **fields):
    fields = {"call": call, "after": "CQ", **(fields or {"wpm": 28.6})}
    return Event(mode, Kind.SPOT, 0, freq, snr, fields=fields)


class Client:
    def __init__(self, connection):
        self.send, self._lines = connection.sendall, connection.makefile("rb")

    def read(self, count=1):
        lines = [self._lines.readline().decode() for _ in range(count)]
        assert all(line.endswith("\r\n") for line in lines), lines
        return [line.removesuffix("\r\n") for line in lines]

    def log_in(self):
        self.send(b"n2call\r\n")
        assert self.read(4)[-1] == PROMPT
        return self

    def is_dropped(self):
        try:
            return b"DX de" not in self._lines.read()
        except ConnectionResetError:
            return True


@pytest.fixture
def served():
    """A server, and a function that connects to it."""
    spotter = Spotter("n0call", "Zoë\r\n", "Null Island", "jj00aa")
    with SpotServer("0", spotter, lambda: NOW) as server, ExitStack() as stack:
        server.span = 14e6, 14.07e6
        address = server.server_address
        yield server, lambda: Client(stack.enter_context(socket.create_connection(address, 60)))
        server.check_health()


def test_a_line_is_as_cw_skimmers_and_another_mode_is_named():
    assert spot_line("N0CALL", spot(), NOW) == LINE
    psk = spot(mode="psk31", snr=-12, variant="bpsk125")
    assert spot_line("N0CALL", psk, NOW) == LINE[:39] + "BPSK125 -5 dB 125 BPS CQ       1516Z"


@pytest.mark.parametrize("spotter", ["N0A", "N0CALL-2", "EA8/N0CALL/P", "N0CALLSIGN"])
@pytest.mark.parametrize("khz", [136.5, 7003.2, 144050.0])
@pytest.mark.parametrize("call", ["N1A", "VP2E/N1CALL/QRP"])
def test_the_columns_stay_where_loggers_read_them(spotter, khz, call):
    line = spot_line(spotter, spot(call, 1000 * khz, 100), NOW)
    assert line[:16].rstrip().endswith("-#:") and float(line[16:24]) == khz
    assert line[26:].split()[0] == call and line[69:] == " 1516Z"


def test_a_session_goes_as_the_aggregator_expects(served):
    server, connect = served
    assert server.is_local
    client = connect()
    assert client.read(3)[1:] == [
        "modemkit 0.1.0 is operated by Zoe, N0CALL in Null Island (JJ00AA)",
        "Please enter your callsign:",
    ]
    server.announce(spot("N3CALL"))  # too early for this client
    client.send(b"\xff\xfb\x1f\xff\xfa\x1f\x00\x50\x00\x0a\xff\xf0\r\nN2CALL\r\0")
    assert client.read() == [PROMPT]
    client.send(b"skimmer/sett\r\nset/name X\n\r\n")
    settings, first, unknown, *prompts = client.read(5)
    assert settings == "SETT: vlNormal 14000.0-14070.0" and unknown.startswith("Unknown command")
    assert [first, *prompts] == [PROMPT] * 3
    server.announce(spot())
    assert client.read() == [LINE]
    client.send(b"sh/dx\r\nSHOW/DX 1\r\nBYE\r\n")
    assert client.read(6) == [LINE.replace("N1", "N3"), LINE, PROMPT, LINE, PROMPT, "CU AGN!"]
    assert client.is_dropped()


def test_all_clients_get_each_spot_until_there_are_too_many(served):
    server, connect = served
    clients = [connect().log_in() for _ in range(MOST_CLIENTS)]
    assert connect().is_dropped()
    server.announce(spot())
    assert [client.read() for client in clients] == [[LINE]] * MOST_CLIENTS


def test_a_client_that_never_reads_is_dropped_and_holds_up_no_other(served, caplog):
    server, connect = served
    _, reader = connect().log_in(), connect().log_in()
    while "has stopped reading" not in caplog.text:
        for _ in range(500):
            server.announce(spot())
        assert reader.read(500) == [LINE] * 500
    server.announce(spot())
    assert reader.read() == [LINE]


@pytest.mark.parametrize(
    ("sent", "why"),
    [
        (b"x" * (LONGEST_LINE + 1), "over 256 bytes"),
        (b"\xff\xfa" + bytes(LONGEST_LINE), "over 256 bytes"),
        (b"GET / HTTP/1.1\r\n", "speaks HTTP"),
        (b"\r\n", "did not log in"),
    ],
    ids=["a long line", "a long command", "a browser", "no log-in"],
)
def test_a_client_that_is_no_logger_gives_up_its_place(served, sent, why, caplog, monkeypatch):
    if why == "did not log in":
        monkeypatch.setattr(spot_server, "LOG_IN_SECONDS", 0.05)
    (client := served[1]()).send(sent)
    assert client.is_dropped()
    wait_until(lambda: why in caplog.text)


def test_tlf_logs_in_and_puts_spots_on_its_band_map(tmp_path):
    screen, side = pty.openpty()
    shown = bytearray()

    def shows(pattern):
        while select.select([screen], [], [], 0)[0]:
            shown.extend(os.read(screen, 4096))
        return re.search(pattern, re.sub(rb"\x1b(\[[0-9;?]*[a-zA-Z]|\(B)", b" ", shown))

    with SpotServer("0", Spotter("EA8/N0CALL/P")) as server:
        settings = "RULES=qso", "CALL=N2CALL", "BANDMAP", "CLUSTERLOGIN=N2CALL"
        link = "TELNETHOST=127.0.0.1", f"TELNETPORT={server.server_address[1]}"
        (tmp_path / "logcfg.dat").write_text("\n".join([*settings, *link, ""]))
        (tmp_path / ".paras").touch()  # or it waits for a key, as on its first run
        variables = environment(HOME=tmp_path, TERM="xterm", LINES=25, COLUMNS=80)
        terminal = dict.fromkeys(("stdin", "stdout", "stderr"), side)
        with subprocess.Popen(["tlf", "-r"], cwd=tmp_path, env=variables, **terminal) as tlf:
            try:
                wait_until(lambda: shows(b"logged into") and server.has_had_a_client.is_set())
                server.announce(spot())
                server.announce(spot("N3CALL/P", 7_003_200))
                wait_until(lambda: shows(rb"14026\.0 +N1CALL") and shows(rb"7003\.2 +N3CALL/P"))
            finally:
                tlf.kill()
    os.close(screen)
    os.close(side)


@pytest.mark.parametrize("size", [1, 2, 99])
def test_lines_are_the_same_however_they_are_cut_up(size):
    typed = b"one\r\ntw\xff\xf1\xff\xfd\x0do\r\0thrx\x7fee\n\x1b\xff\xff\r\x04"
    reader, pieces = LineReader(), (typed[i : i + size] for i in range(0, len(typed), size))
    lines = [line for piece in pieces for line in reader.read(piece)]
    assert lines == ["one", "two", "three", "", "\x04"]


def test_an_address_is_on_this_computer_unless_it_names_another():
    addresses = "7300", "0.0.0.0:1", "[::1]:2"
    assert list(map(parse_address, addresses)) == [("127.0.0.1", 7300), ("0.0.0.0", 1), ("::1", 2)]


@pytest.mark.parametrize(
    ("address", "about", "words"),
    [
        ("telnet", ["N0CALL"], "is no address"),
        (":7300", ["N0CALL"], "address to listen on is empty"),
        ("99999", ["N0CALL"], "port must be 0 to 65535"),
        ("0", ["N0CALL\r\n"], "is no call sign"),
        ("0", ["me"], "is no call sign"),
        ("0", ["N0CALL", "", "", "ZZ99"], "is no locator"),
    ],
)
def test_wrong_arguments_are_refused(address, about, words):
    with pytest.raises(RefusalError, match=words):
        SpotServer(address, Spotter(*about))


def test_a_port_in_use_is_refused(served):
    with pytest.raises(RefusalError, match="already in use; see --telnet"):
        SpotServer(str(served[0].server_address[1]), Spotter("N0CALL"))


@given(st.lists(st.binary(max_size=9) | st.sampled_from([b"\xff", b"\xfa", b"\xf0", b"\r", b"\n"])))
def test_any_bytes_give_plain_lines(pieces):
    lines = unless_refused(LineReader().read, b"".join(pieces)) or []
    assert all(line == "\x04" or (line.isascii() and line.isprintable()) for line in lines)


@given(made_of("[", "]", ":", "0", "7300", "N", "/", "-", "ß", "٣", "\n", "\udcff"))
def test_any_text_is_an_address_or_a_spotter_or_is_refused(text):
    assert (unless_refused(parse_address, text) or ("", 0))[1] >= 0
    for about in ([text], ["N0CALL", text, text], ["N0CALL", "", "", text]):
        told = str(unless_refused(Spotter, *about))
        assert told.isascii() and told.isprintable()
