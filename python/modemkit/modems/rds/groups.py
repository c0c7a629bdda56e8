"""A group's four words, and their line in a hex log."""

import re
from typing import Any, NamedTuple

Fields = dict[str, Any]  # what a group says, under redsea's names

_HEX_LINE = re.compile(r"\s*" + r"[ \t]+".join([r"([0-9A-Fa-f]{4}|----)"] * 4) + r"(?!\w)")


class Group(NamedTuple):
    """None stands for a lost block."""

    a: int | None = None
    b: int | None = None
    c: int | None = None
    d: int | None = None

    @classmethod
    def from_hex(cls, line: str) -> "Group | None":
        if not (match := _HEX_LINE.match(line)):
            return None
        return cls(*(None if word == "----" else int(word, 16) for word in match.groups()))

    @property
    def pi(self) -> int | None:
        is_repeated = self.a is None and self.b is not None and flag(self.b, 11)
        return self.c if is_repeated else self.a

    def __str__(self) -> str:
        return " ".join([hex_word(word) for word in self])


def hex_word(word: int | None) -> str:
    return "----" if word is None else f"{word:04X}"


def bits(word: int, high: int, low: int) -> int:
    return word >> low & (2 << high - low) - 1


def flag(word: int, bit: int) -> bool:
    return bool(word >> bit & 1)


def type_name(code: int) -> str:
    """`2A` and the like, from the five bits of type and version."""
    return f"{code >> 1}{'AB'[code & 1]}"
