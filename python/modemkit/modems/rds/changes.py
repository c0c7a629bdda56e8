"""A line for a person about what a group has changed. Raw data is left to JSON."""

from collections.abc import Iterator
from typing import Any

from .characters import as_probably_meant
from .groups import Fields

_MOST_REMEMBERED = 2000
_USUALLY_OFF = ("TP", "TA", "dynamic pty", "compressed", "artificial head")
_PLAIN = {
    "pi": "PI",
    "callsign": "call sign",
    "callsign_uncertain": "call sign (uncertain)",
    "prog_type": "PTY",
    "tp": "TP",
    "ta": "TA",
    "is_music": "music",
    "country": "country",
    "language": "language",
    "clock_time": "time",
}
_QUOTED = {
    "ps": "PS",
    "long_ps": "long PS",
    "pty_name": "PTYN",
    "radiotext": "RT",
    "enhanced_radiotext": "eRT",
}
Facts = Iterator[tuple[str, str]]  # a subject, and what there is to say about it


class Changes:
    def __init__(self) -> None:
        self._said = dict.fromkeys(_USUALLY_OFF, "no")

    def line(self, fields: Fields) -> str:
        if len(self._said) > _MOST_REMEMBERED:
            self._said.clear()
        news = [fact for fact in _facts(fields) if self._said.get(fact[0]) != fact[1]]
        self._said.update(news)
        return as_probably_meant(", ".join(" ".join(fact).rstrip() for fact in news))


def _facts(fields: Fields) -> Facts:
    for key, value in fields.items():
        if key in _PLAIN:
            yield _PLAIN[key], _word(value)
        elif key in _QUOTED:
            yield _QUOTED[key], '"' + value.replace("\n", " ") + '"'
        elif key in ("alt_frequencies_a", "alt_frequencies"):
            yield "AF", _frequencies(value)
        elif isinstance(value, dict):
            yield from _nested_facts(key, value)


def _nested_facts(key: str, value: Fields) -> Facts:
    if key == "di":
        yield from ((name.replace("_", " "), _word(state)) for name, state in value.items())
    elif key == "prog_item_started":
        yield "item began", f"on day {value['day']} at {value['time']}"
    elif key == "alt_frequencies_b":
        for kind, label in (("same_programme", "AF"), ("regional_variants", "regional AF")):
            if kind in value:
                tuned = _frequencies([value["tuned_frequency"]])
                # All subject, since two transmitters on one frequency take turns with their lists.
                yield f"{label} of {tuned}: {_frequencies(value[kind])}", ""
    elif key == "open_data_app":
        yield f"application {value['app_id']}", f"{value['app_name']} in {value['oda_group']}"
    elif key in ("radiotext_plus", "ert_plus"):
        yield from ((tag["content-type"], f'"{tag["data"]}"') for tag in value.get("tags", []))
    elif key == "tmc" and "service_provider" in value:
        yield "traffic service", f'"{value["service_provider"]}"'
    elif key == "other_network":
        for subject, fact in _facts(value):
            if subject not in ("PI", "TP"):
                yield f"network {value['pi']} {subject}", fact


def _word(value: Any) -> str:
    return ("yes" if value else "no") if isinstance(value, bool) else str(value)


def _frequencies(kilohertz: list[int]) -> str:
    return " ".join(f"{each / 1000:.1f}" if each > 30000 else f"{each} kHz" for each in kilohertz)
