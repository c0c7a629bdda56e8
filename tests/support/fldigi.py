"""fldigi as a peer, on a virtual screen and with a sound card that runs as fast as it can."""

import os
import socket
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from xmlrpc.client import ServerProxy

import numpy as np
from gnuradio.modemkit.arrays import Array

from .command import wait_until

RATE = 8000
_PULSE_AUDIO = 2
_SETTINGS = {"AUDIOIO": _PULSE_AUDIO} | dict.fromkeys(
    ("CHECK_FOR_UPDATES", "CLIENT_TO_FLRIG", "RECEIVERSID", "TRANSMITRSID", "STARTATSWEETSPOT"), 0
)


class Fldigi:
    def __init__(self, process: subprocess.Popen[bytes], port: int, home: Path) -> None:
        self._card, self._played = process.stdin, home / "played.f32"
        self.remote = ServerProxy(f"http://127.0.0.1:{port}", use_builtin_types=True)

    def is_ready(self) -> bool:
        with suppress(ConnectionRefusedError):
            return bool(self.remote.fldigi.name())
        return False

    def tune(self, modem: str, tone: int, afc: bool = False) -> None:
        self.remote.modem.set_by_name(modem)
        wait_until(lambda: self.remote.modem.get_name() == modem)
        self.remote.modem.set_carrier(tone)
        self.remote.main.set_afc(afc)
        self.remote.main.set_squelch(False)

    def send(self, text: str) -> Array:
        """Its audio. Call this before `receive`, after which it waits for more to hear."""
        self._played.unlink(missing_ok=True)
        self.remote.text.add_tx_bytes(f"{text}^r".encode())  # ^r returns to receiving
        self.remote.main.tx()
        wait_until(lambda: self._played.exists() and self.remote.main.get_trx_state() == "RX")
        return np.fromfile(self._played, np.float32)[::2]

    def receive(self, audio: Array) -> str:
        self.remote.rx.get_data()
        stereo = np.pad(audio, (0, 5 * RATE)).astype(np.float32).repeat(2)
        heard = []
        for piece in np.array_split(stereo, len(stereo) // (6 * RATE) + 1):
            self._card.write(piece.tobytes())
            heard.append(self.remote.rx.get_data())
        return b"".join(heard).decode(errors="replace")


@contextmanager
def fldigi() -> Iterator[Fldigi]:
    with TemporaryDirectory() as folder, socket.create_server(("127.0.0.1", 0)) as spare:
        home, port = Path(folder), spare.getsockname()[1]
        spare.close()
        card = home / "card.so"
        source = Path(__file__).with_name("fldigi_card.c")
        subprocess.run(["cc", "-shared", "-fPIC", "-o", card, source], check=True)
        settings = "".join(f"<{name}>{value}</{name}>" for name, value in _SETTINGS.items())
        (home / "fldigi_def.xml").write_text(f"<FLDIGI_DEFS>{settings}</FLDIGI_DEFS>")
        with _started(["Xvfb", "-displayfd", "1", "-nolisten", "tcp"], stdout=subprocess.PIPE) as x:
            variables = {
                "DISPLAY": ":" + x.stdout.readline().decode().strip(),
                "HOME": folder,
                "JACK_NO_START_SERVER": "1",
                "LANG": "C.UTF-8",
                "LD_PRELOAD": str(card),
                "PATH": os.environ["PATH"],
                "PULSE_SERVER": f"unix:{folder}/nothing",
            }
            command = ["fldigi", "-iconic", "--config-dir", folder]
            command += ["--xmlrpc-server-port", str(port), "--arq-server-port", "0"]
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL}
            with _started(command, env=variables, cwd=home, bufsize=0, **pipes) as process:
                peer = Fldigi(process, port, home)
                try:
                    wait_until(peer.is_ready)
                    yield peer
                finally:
                    process.kill()


@contextmanager
def _started(command, **options):
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.terminate()
