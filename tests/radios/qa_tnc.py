import re
import socket

from gnuradio.modemkit.modems.packet.monitor import frame_bytes
from gnuradio.modemkit.tnc.kiss import encode
from support.command import start, wait_until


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
