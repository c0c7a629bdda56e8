import re
import socket

from gnuradio.modemkit.modems.packet.monitor import frame_bytes
from gnuradio.modemkit.tnc.kiss import encode
from support.command import modemkit, start, wait_until


def test_a_hackrf_takes_turns_and_hears_what_it_sent(radio):
    message = encode(b"\0" + frame_bytes(b"N0CALL>APRS:>over"))
    (radio.folder / "rx").symlink_to("tx")  # so each turn of listening hears the bursts so far
    with start(
        "tnc", "hackrf", "hackrf", "--freq", "144.8M", "--rate", "2M", "--offset", 0, "--port", 0
    ) as tnc:
        port = int(re.search(rb"port (\d+)", tnc.stderr.readline())[1])
        with socket.create_connection(("127.0.0.1", port)) as client:
            wait_until(lambda: "rx start" in radio.log())
            client.sendall(message)
            assert client.makefile("rb").read(len(message)) == message
        tnc.terminate()
        assert tnc.wait() == 0
    assert radio.turns() == ["rx start", "rx stop", "tx start", "tx stop", "rx start", "rx stop"]


def test_beside_another_input_a_hackrf_is_keyed_only_for_each_burst(radio):
    lines = [b"N0CALL>APRS:>first", b"N0CALL>APRS:>second"]
    with start("tnc", "-", "hackrf", "--freq", "144.8M", "--rate", "2M", "--port", 0) as tnc:
        tnc.stdin.write(bytes(4000))
        port = int(re.search(rb"port (\d+)", tnc.stderr.readline())[1])
        with socket.create_connection(("127.0.0.1", port)) as client:
            assert not radio.turns()
            for count, line in enumerate(lines, 1):
                client.sendall(encode(b"\0" + frame_bytes(line)))
                wait_until(lambda count=count: radio.turns() == count * ["tx start", "tx stop"])
        tnc.terminate()
        assert tnc.wait() == 0
    heard = modemkit("rx", "packet", radio.folder / "tx", "--format", "cf32", "--rate", "2M")
    assert heard.stdout.splitlines() == lines
