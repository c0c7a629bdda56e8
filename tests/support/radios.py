"""The radios of tests/stand_ins, and rtl_tcp servers on loopback."""

import shutil
import socket
import struct
import subprocess
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
from gnuradio.modemkit.arrays import Array

from .command import BUILD, USB_STAND_IN, environment, wait_until

RTL_GREETING = b"RTL0" + struct.pack(">II", 5, 29)
HACKRF_SERIAL = f"{0x2A:032x}"


class StandIn:
    """A HackRF and an RTL-SDR on USB beneath their real drivers, and Soapy's sdrplay and any."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        folder.mkdir(exist_ok=True)
        modules = [BUILD / "tests/stand_ins/soapy"] + [
            next(Path("/usr/lib").glob(f"*/SoapySDR/modules*/lib{name}Support.so"))
            for name in ("HackRF", "rtlsdr")
        ]
        self.variables: dict[str, object] = {
            "TEST_RADIO": folder,
            "LD_PRELOAD": USB_STAND_IN,
            "SOAPY_SDR_ROOT": folder / "nothing",
            "SOAPY_SDR_PLUGIN_PATH": ":".join(map(str, modules)),
        }
        self.plug_in(f"hackrf {HACKRF_SERIAL} free", "rtlsdr 00000001 free")

    def plug_in(self, *radios: str) -> None:
        """Only these, each as libusb.cc describes."""
        (self.folder / "usb").write_text("\n".join(radios))

    def misbehave(self, fault: str) -> None:
        (self.folder / "fault").write_text(fault)

    def log(self) -> list[str]:
        path = self.folder / "log"
        lines = [line.strip() for line in path.read_text().splitlines()] if path.exists() else []
        assert "searched" not in lines and "overlap" not in lines
        return lines

    def settings_at(self, line: str) -> dict[str, str]:
        """The latest value of each, when `line` was last logged."""
        log = self.log()
        before = log[: len(log) - log[::-1].index(line)]
        return {name: value for name, _, value in (each.rpartition(" ") for each in before)}

    def turns(self) -> list[str]:
        return [line for line in self.log() if line.endswith(("start", "stop"))]

    def sent(self) -> Array:
        return np.fromfile(self.folder / "tx", np.complex64)

    def receive(self, samples: Array) -> None:
        samples.astype(np.complex64).tofile(self.folder / "rx")

    def plant(self, where: float | str, samples: Array) -> None:
        """Repeat `samples`, at the radio's rate, on a frequency or at its "centre"."""
        (self.folder / "air").mkdir(exist_ok=True)
        samples.astype(np.complex64).tofile(self.folder / "air" / str(where))

    def receive_what_was_sent(self) -> None:
        (self.folder / "tx").replace(self.folder / "rx")

    def clean_up(self) -> None:
        for name in ("rx", "tx"):
            (self.folder / name).unlink(missing_ok=True)
        shutil.rmtree(self.folder / "air", ignore_errors=True)


@contextmanager
def real_rtl_tcp(radio: StandIn) -> Iterator[str]:
    """Serves the RTL-SDR of `radio` on loopback. Yields its name as an INPUT."""
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    call = "rtl_tcp", "-a", "127.0.0.1", "-p", str(port)
    quiet = dict.fromkeys(("stdout", "stderr"), subprocess.DEVNULL)
    listening = f":{port:04X} 00000000:0000 0A"
    with subprocess.Popen(call, env=environment(**radio.variables), **quiet) as server:
        try:
            wait_until(lambda: listening in Path("/proc/net/tcp").read_text())
            yield f"rtltcp:127.0.0.1:{port}"
        finally:
            server.kill()


class RtlTcpServer:
    """Runs one of `scripts` on each connection in turn, notes every command, then refuses more."""

    def __init__(self, *scripts: Callable[[socket.socket], object]) -> None:
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"rtltcp:127.0.0.1:{self._listener.getsockname()[1]}"
        self.commands: list[list[tuple[int, int]]] = []  # of each connection
        self._thread = threading.Thread(target=self._serve, args=[scripts], daemon=True)
        self._thread.start()

    def finish(self) -> list[list[tuple[int, int]]]:
        self._thread.join(30)
        return self.commands

    def _serve(self, scripts: list[Callable[[socket.socket], object]]) -> None:
        for index, script in enumerate(scripts):
            with self._listener.accept()[0] as client:
                if index == len(scripts) - 1:
                    self._listener.close()
                self.commands.append([])
                listening = threading.Thread(target=self._note, args=[client], daemon=True)
                listening.start()
                with suppress(OSError):
                    script(client)
                listening.join()

    def _note(self, client: socket.socket) -> None:
        with suppress(OSError), client.makefile("rb") as incoming:
            while len(command := incoming.read(5)) == 5:
                self.commands[-1].append(struct.unpack(">BI", command))
