"""What a file's name says about its samples, in the habits of the common recorders."""

import re
from dataclasses import dataclass
from pathlib import PurePath

from ..parsing import parse_hz
from .encodings import FORMATS

BARE_AUDIO_SUFFIXES = (".raw", ".pcm", ".sw")
_FORMAT_BY_SUFFIX = {f".{name}": name for name in FORMATS} | {
    ".complex16u": "cu8",
    ".data": "cu8",
    ".complex16s": "cs8",
    ".c8": "cs8",
    ".complex32u": "cu16",
    ".complex32s": "cs16",
    ".c16": "cs16",
    ".cfile": "cf32",
    ".complex": "cf32",
    ".fc32": "cf32",
}
_FORMAT_BY_RADIO = {"HACKRF": "cs8", "RTLSDR": "cu8", "AIRSPY": "cs16"}

_NUMBER = r"\d{1,12}(?:\.\d{1,9})?"
_GQRX = re.compile(r"gqrx_\d{8}_\d{6}_(\d{1,12})_(\d{1,12})_fc")
_KIWI_RECORDER = re.compile(r"\d{8}T\d{6}Z_(\d{1,12})_(?:.*_)?([a-z]+)\.wav$")  # in Hz
_KIWI_PAGE = re.compile(rf"T\d\d[_:]\d\d[_:]\d\dZ_({_NUMBER})_([a-z]+)")  # in kHz
# Centre, rate and perhaps bandwidth, with _ for the decimal point.
_URH_NUMBER = r"(\d{1,12}(?:[_.,]\d{1,9})?[KMG]?)"
_URH = re.compile(rf"-{_URH_NUMBER}Hz-{_URH_NUMBER}Sps")
_IQ_RECORDER = re.compile(r"^(baseband|SDRuno)_|_(IQ|RF)(?![a-z])", re.I)
_RADIO = re.compile(f"_({'|'.join(_FORMAT_BY_RADIO)})_", re.I)
# A number with its unit, or, as rtl_433 writes them, with only M for a frequency and k for a rate.
_FREQUENCY = re.compile(rf"(?<![^\W_]|\.)({_NUMBER}(?:[kMG]?Hz|(?-i:M)))(?![^\W_])", re.I)
_RATE = re.compile(rf"(?<![^\W_]|\.)({_NUMBER}(?:[kMG]?Sps|k))(?![^\W_])", re.I)


@dataclass(frozen=True)
class NameFacts:
    format: str | None = None
    rate: float | None = None
    centre: float | None = None
    says_iq: bool = False


def read_name(path: str) -> NameFacts:
    name = PurePath(path).name
    if match := _GQRX.search(name):
        return NameFacts("cf32", float(match[2]), float(match[1]), says_iq=True)
    stored_as = _FORMAT_BY_SUFFIX.get(PurePath(name).suffix.lower())
    for pattern, unit in ((_KIWI_RECORDER, ""), (_KIWI_PAGE, "k")):
        if match := pattern.search(name):
            return NameFacts(stored_as, None, parse_hz(match[1] + unit), match[2] == "iq")
    if match := _URH.search(name):
        centre, rate = (parse_hz(re.sub("[_,]", ".", number)) for number in match.groups())
        return NameFacts(stored_as, rate, centre, says_iq=True)
    radio = _RADIO.search(name)
    return NameFacts(
        format=stored_as or (_FORMAT_BY_RADIO[radio[1].upper()] if radio else None),
        rate=_last_value(_RATE, name),
        centre=_last_value(_FREQUENCY, name),
        says_iq=bool(_IQ_RECORDER.search(name)),
    )


def _last_value(pattern: re.Pattern[str], name: str) -> float | None:
    # Recorders put their fields after the part of the name that the user chose.
    found = pattern.findall(name)
    return parse_hz(found[-1]) if found else None
