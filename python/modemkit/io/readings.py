"""A decoder's readings in an operator's words, for a status line."""

from typing import Any

from ..events import Event

_NUMBERS = {
    "baud": "{:.1f} baud",
    "corrected": "{:.0f} corrected",
    "ctcss": "CTCSS {:.1f} Hz",
    "imd": "IMD {:.0f} dB",
    "left_out": "{:.0f} left out",
    "level": "level {:.1f} dBFS",
    "lost_percent": "{:.0f} % of blocks lost",
    "missed": "{:.0f} missed",
    "offset": "offset {:+.1f} Hz",
    "width": "{:.0f} Hz wide",
    "wpm": "{:.0f} WPM",
}
_FLAGS = {  # when false, and when true
    "framed": ("", "frame sync"),
    "pilot": ("mono", "stereo pilot"),
    "subcarrier": ("no RDS subcarrier", "RDS subcarrier"),
}
_SPEAK_FOR_THEMSELVES = "call", "name", "notice"


def in_words(event: Event) -> list[str]:
    """`sync`, `SNR 3.1 dB`, `1512 Hz`, `20 WPM`, as far as the event has them."""
    fields = event.fields
    # What reports a level is an analog mode's squelch, which has nothing to synchronise to.
    states = ("squelch closed", "squelch open") if "level" in fields else ("no sync", "sync")
    phrases = [
        states[bool(fields["sync"])] if "sync" in fields else "",
        *_measures(event),
        *(_phrase(key, value) for key, value in fields.items() if key != "sync"),
    ]
    return list(filter(None, phrases))


def as_logged(event: Event) -> list[str]:
    """The same under the fields' own names, which scripts search logs for."""
    fields = event.fields
    return [
        *([_named("sync", bool(fields["sync"]))] if "sync" in fields else []),
        *_measures(event),
        *(
            _phrase(key, value) if key in ("offset", "notice") else _named(key, value)
            for key, value in fields.items()
            if key != "sync"
        ),
    ]


def _measures(event: Event) -> list[str]:
    shown = ("SNR {:.1f} dB", event.snr), ("{:.0f} Hz", event.freq)
    return [form.format(value) for form, value in shown if value is not None]


def _phrase(key: str, value: Any) -> str:
    if key in _NUMBERS and isinstance(value, int | float):
        return _NUMBERS[key].format(value)
    if key in _FLAGS:
        return _FLAGS[key][bool(value)]
    if key == "frames":
        return f"{value} frame{'s' * (value != 1)}"
    if key == "dcs":
        return f"DCS {value}"
    if key == "variant":
        return str(value).upper()
    return str(value) if key in _SPEAK_FOR_THEMSELVES else _named(key.replace("_", " "), value)


def _named(name: str, value: Any) -> str:
    if isinstance(value, bool):
        return name if value else f"no {name}"
    return f"{name} {value:.1f}" if isinstance(value, float) else f"{name} {value}"
