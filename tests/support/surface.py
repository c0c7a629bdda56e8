"""Every name that a user's flowgraph or script can depend on, one to a line.

`MODEMKIT_PIN=1 scripts/test -k surface` adds the new ones to tests/surface.txt.
"""

import argparse
import inspect
import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import yaml
from gnuradio import modemkit
from gnuradio.modemkit.cli import build_parser
from gnuradio.modemkit.flows.trial import SIGNAL, add_noise, demo_signal, receive_all, send_demo
from gnuradio.modemkit.io.event_formats import JsonFormat
from gnuradio.modemkit.modes import all_modes

from .command import ROOT


def every_parser(parser: argparse.ArgumentParser) -> Iterator[argparse.ArgumentParser]:
    yield parser
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for child in dict.fromkeys(action.choices.values()):
                yield from every_parser(child)


def in_grc() -> Iterator[str]:
    for path in (ROOT / "grc").glob("*.block.yml"):
        block = yaml.safe_load(path.read_text())
        for parameter in block.get("parameters", []):
            choices = parameter["options"] if parameter["dtype"] == "enum" else []
            yield from (f"grc {block['id']} {parameter['id']}={choice}" for choice in choices)
            yield f"grc {block['id']} {parameter['id']}"
        for side in ("inputs", "outputs"):
            streams = [port for port in block.get(side, []) if port.get("domain") != "message"]
            for port in block.get(side, []):
                name = (
                    f"{streams.index(port)}:{port.get('label')}" if port in streams else port["id"]
                )
                yield f"grc {block['id']} {side}/{name}"


def in_python() -> Iterator[str]:
    for name in modemkit.__all__:
        yield f"python {name} ()"
        for position, argument in enumerate(_arguments(getattr(modemkit, name))):
            yield f"python {name} {position}:{argument}"


def _arguments(public: Any) -> list[str]:
    if isinstance(public, type) and issubclass(public, Exception):
        return []
    if type(public).__name__ == "pybind11_type":
        return re.findall(r"(\w+): ", public.__init__.__doc__.splitlines()[0])[1:]
    return list(inspect.signature(public).parameters)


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


def in_json() -> Iterator[str]:
    """As far as the demo's messages show them. Each mode's own tests have the rest."""
    for mode in filter(lambda mode: mode.demo, all_modes()):
        signal = demo_signal(mode)
        air = add_noise(mode, send_demo(mode, signal)[SIGNAL], 40, np.random.default_rng(0))
        for event in receive_all(mode, signal, air)[1]:
            record = json.loads(JsonFormat().format(event))
            yield from (f"json {mode.name}/{event.kind} {key}" for key in record)
