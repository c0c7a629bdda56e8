"""KISS on a pty."""

import os
import subprocess

import pytest
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.modems.packet.monitor import frame_bytes
from gnuradio.modemkit.tnc.kiss import Splitter
from gnuradio.modemkit.tnc.server import KissServer
from support.command import wait_until
from support.direwolf import monitor_lines

FRAME = frame_bytes(b"N1CALL>APRS:>raw <0x03><0x0d><0x11>")


def test_kissutil_sends_and_hears_and_gets_nothing_from_before_it_came(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # kissutil takes only a short name
    obeyed, shown = [], tmp_path / "shown"
    (tmp_path / "tnc").symlink_to("/dev/pts/9999")  # as a TNC that was killed leaves it
    with KissServer("127.0.0.1", 0, obeyed.append, "tnc") as server, shown.open("wb") as output:
        server.broadcast(frame_bytes(b"N1CALL>APRS:>old"))
        command = ["stdbuf", "-oL", "kissutil", "-p", "./tnc"]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=output, bufsize=0) as client:
            assert server.has_had_a_client.wait(60)
            server.broadcast(FRAME)
            wait_until(lambda: monitor_lines(shown.read_bytes()))
            client.stdin.write(b"N0CALL>APRS:>hello\n")
            wait_until(lambda: obeyed)
            client.kill()
    assert [line[:16] for line in monitor_lines(shown.read_bytes())] == ["N1CALL>APRS:>raw"]
    assert len(obeyed) == 1 and obeyed[0].endswith(b">hello")
    assert not (tmp_path / "tnc").is_symlink()


def test_a_client_that_stops_reading_loses_whole_frames(tmp_path, caplog):
    with KissServer("127.0.0.1", 0, len, str(tmp_path / "tnc")) as server:
        client = os.open(tmp_path / "tnc", os.O_RDWR | os.O_NOCTTY)
        sent, splitter, heard = -1, Splitter(99), []
        while "stopped reading" not in caplog.text:
            server.broadcast(FRAME)
            sent += 1
        while len(heard) < sent:
            heard += splitter.split(os.read(client, 4096))
        os.close(client)
    assert heard == [b"\0" + FRAME] * sent


def test_a_file_is_not_replaced_by_the_link(tmp_path):
    (tmp_path / "tnc").write_text("kept")
    server = KissServer("127.0.0.1", 0, len, str(tmp_path / "tnc"))
    with pytest.raises(RefusalError, match="file exists; name another with --pty"), server:
        pass
    assert (tmp_path / "tnc").read_text() == "kept"
