"""Modems for GNU Radio: `from gnuradio import modemkit`."""

from importlib import import_module
from typing import Any

from .modes import all_modes

__version__ = "0.1.0"

# Public names by the module that holds them; the modes list their own. Each is imported on first
# use, so that the command starts quickly and can set GNU Radio up before it loads.
_PUBLIC = {
    "errors": ["RefusalError", "RunError"],
    "events": ["Event"],
    "blocks.beacon": ["beacon"],
    "blocks.flowgraph": ["Flowgraph"],
    "blocks.live": ["live"],
    "blocks.pdus": ["event_from_pdu", "event_to_pdu"],
    "blocks.survey.scanner": ["scanner"],
    "blocks.tuning": ["tuner", "upconverter"],
    "flows.recording_source": ["recording_source"],
    "gui.frequency_control": ["frequency_control"],
    "gui.text_panel": ["text_panel"],
    "io.event_sink": ["event_sink"],
    "io.plain_events": ["plain_events"],
    "io.radios.blocks": ["radio_source", "radio_sink"],
    "io.rig.blocks": ["transceiver_source", "transceiver_sink", "transceiver_dial"],
    "io.demo_speech": ["demo_speech"],
    "modes.skimmer_block": ["skimmer"],
}
_HOME = {
    name: module
    for listing in (_PUBLIC, *(mode.blocks for mode in all_modes()))
    for module, names in listing.items()
    for name in names
}
__all__ = sorted(_HOME)


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOME[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
