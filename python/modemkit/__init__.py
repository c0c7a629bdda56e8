"""Modems for GNU Radio: `from gnuradio import modemkit`."""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

# Public names by the module that holds them. Each is imported on first use, so that the command
# starts quickly and can set GNU Radio up before it loads.
_PUBLIC = {
    "events": ["Event"],
    "blocks.flowgraph": ["Flowgraph"],
    "blocks.pdus": ["event_from_pdu", "event_to_pdu"],
    "blocks.tuning": ["tuner", "upconverter"],
    "io.event_sink": ["event_sink"],
    "io.demo_speech": ["demo_speech"],
    "_native": ["cohpsk_demodulator"],
    "blocks.cohpsk.modem": ["cohpsk_modulator", "cohpsk_receiver", "cohpsk_transmitter"],
    "blocks.cohpsk.voice": ["cohpsk_voice_receiver", "cohpsk_voice_transmitter"],
}
_HOME = {name: module for module, names in _PUBLIC.items() for name in names}
__all__ = sorted(_HOME)


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOME[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
