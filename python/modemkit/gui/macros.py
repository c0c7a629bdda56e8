"""Stored texts for the function keys."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from ..errors import RefusalError

KEYS = 8
# What each field stands for, as the end of a sentence.
FIELDS = {
    "mycall": "your call sign",
    "myname": "your name",
    "myqth": "your QTH",
    "mylocator": "your locator",
    "call": "the other station's call sign",
    "name": "the other operator's name",
    "rst": "the report that you send",
}
COMMANDS = {"tx": "transmits", "rx": "receives once the text has gone", "log": "logs the contact"}
_BRACES = re.compile(r"\{(\w+)\}")


@dataclass
class Macro:
    name: str = ""
    text: str = ""


def usual_macros() -> list[Macro]:
    """In the signs that every mode has."""
    both = "{call} de {mycall}"
    return [
        Macro("CQ", "{tx}CQ CQ CQ de {mycall} {mycall} {mycall} pse k{rx}"),
        Macro("Answer", "{tx}{call} de {mycall} {mycall} k{rx}"),
        Macro("Report", "{tx}" + both + " tnx, ur rst {rst} {rst}, hw? " + both + " k{rx}"),
        Macro("73", "{tx}" + both + " tnx fer qso, 73 sk{rx}"),
        Macro("Start", "{tx}" + both + " "),
        Macro("Me", "name {myname} {myname}, qth {myqth}, loc {mylocator} "),
        Macro("Over", " " + both + " k{rx}"),
        Macro("Again", "{tx}agn? de {mycall} k{rx}"),
    ]


def expand(macro: Macro, values: Mapping[str, str]) -> tuple[str, set[str]]:
    """Its text and its commands. Only the macro itself is searched for braces, never a value."""
    commands = set()

    def filled_in(braces: re.Match[str]) -> str:
        word = braces[1].lower()
        if word in COMMANDS:
            commands.add(word)
            return ""
        if word not in FIELDS:
            raise RefusalError(f"The macro {macro.name} has {braces[0]}, which means nothing.")
        if not values[word].strip():
            place = " under Station" * word.startswith("my")
            raise RefusalError(f"The macro {macro.name} needs {FIELDS[word]}; fill it in{place}.")
        return values[word].strip()

    return _BRACES.sub(filled_in, macro.text), commands
