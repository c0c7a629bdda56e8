"""Every name and default that a user's flowgraph or script can depend on, one to a line.

`MODEMKIT_PIN=1 scripts/test -k surface` adds the new ones to tests/surface.txt.
"""

import argparse
import inspect
import json
import re
from ast import literal_eval
from collections.abc import Iterator
from importlib import import_module
from operator import attrgetter
from typing import Any

import numpy as np
from gnuradio import modemkit
from gnuradio.modemkit.cli import build_parser
from gnuradio.modemkit.flows.trial import SIGNAL, add_noise, demo_signal, receive_all, send_demo
from gnuradio.modemkit.io.event_formats import JsonFormat
from gnuradio.modemkit.modes import all_modes

from .command import ROOT
from .grc import read_yaml

# Beneath the package: what the prototypes import, which users copy, and what the manual offers.
DEEP_NAMES = {
    "modems.cohpsk.waveform": ["BAUD", "CENTRE_HZ", "PILOTS", "carrier_frequencies", "pulse"],
    "modems.packet.ax25": ["Frame.from_bytes"],
    "modems.packet.monitor": ["format_line"],
    "modems.psk31.varicode": ["BitReader", "BitReader.read"],
    "modems.psk31.demodulator": [
        "Demodulator",
        *(f"Demodulator.{method}" for method in ("process", "finish", "symbols")),
    ],
    "modems.psk31.waveform": ["VARIANTS"],
    "modems.rtty.baudot": ["FIGS", "LTRS", "PRINTED"],
}


def _word(value: Any) -> str:
    """With no space in it, and the same for 1 and 1.0."""
    is_number = type(value) in (int, float)
    return (f"{value:.12g}" if is_number else repr(value)).replace(" ", "_")


def every_parser(parser: argparse.ArgumentParser) -> Iterator[argparse.ArgumentParser]:
    yield parser
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for child in dict.fromkeys(action.choices.values()):
                yield from every_parser(child)


def in_grc() -> Iterator[str]:
    for path in (ROOT / "grc").glob("*.block.yml"):
        block = read_yaml(path)
        for parameter in block.get("parameters", []):
            choices = parameter["options"] if parameter["dtype"] == "enum" else []
            yield from (f"grc {block['id']} {parameter['id']}={choice}" for choice in choices)
            yield f"grc {block['id']} {parameter['id']}"
            default = _word(str(parameter.get("default", "")))
            yield f"grc-default {block['id']} {parameter['id']}={default}"
        for side in ("inputs", "outputs"):
            streams = [port for port in block.get(side, []) if port.get("domain") != "message"]
            for port in block.get(side, []):
                name = (
                    f"{streams.index(port)}:{port.get('label')}" if port in streams else port["id"]
                )
                yield f"grc {block['id']} {side}/{name}"


def in_python() -> Iterator[str]:
    for name in modemkit.__all__:
        yield from _python_pins(name, getattr(modemkit, name))
    for module, names in DEEP_NAMES.items():
        for name in names:
            public = attrgetter(name)(import_module(f"gnuradio.modemkit.{module}"))
            yield from _python_pins(f"{module}.{name}", public)


def _python_pins(name: str, public: Any) -> Iterator[str]:
    yield f"python {name} {'()' if callable(public) else 'value'}"
    for position, (argument, default) in enumerate(_arguments(public).items()):
        yield f"python {name} {position}:{argument}"
        if default is not inspect.Parameter.empty:
            yield f"python-default {name} {argument}={_word(default)}"


def _arguments(public: Any) -> dict[str, Any]:
    """With their defaults."""
    if not callable(public) or (isinstance(public, type) and issubclass(public, Exception)):
        return {}
    if type(public).__name__ == "pybind11_type":
        found = re.findall(r"(\w+): \w+ = ([^,)]+)", public.__init__.__doc__.splitlines()[0])
        return {name: literal_eval(default) for name, default in found}
    return {name: each.default for name, each in inspect.signature(public).parameters.items()}


def in_the_command() -> Iterator[str]:
    for parser in every_parser(build_parser()):
        command = parser.prog.replace(" ", "/")
        for action in parser._actions:
            flag = f"{action.option_strings[-1]}=" if action.option_strings else ""
            words = [
                *action.option_strings,
                *(f"{flag}{choice}" for choice in action.choices or []),
            ]
            yield from (f"command {command} {word}" for word in words)
            if flag and action.default not in (None, argparse.SUPPRESS) and action.nargs != 0:
                yield f"command-default {command} {flag}{_word(action.default)}"


def in_json() -> Iterator[str]:
    """As far as the demo's messages show them. Each mode's own tests have the rest."""
    for mode in filter(lambda mode: mode.demo, all_modes()):
        signal = demo_signal(mode)
        air = add_noise(mode, send_demo(mode, signal)[SIGNAL], 40, np.random.default_rng(0))
        for event in receive_all(mode, signal, air)[1]:
            record = json.loads(JsonFormat().format(event))
            yield from (f"json {mode.name}/{event.kind} {key}" for key in record)
