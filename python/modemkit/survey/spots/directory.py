"""The call signs that are active in contests, and the countries: Debian's hamradio-files."""

import re
from functools import cache, cached_property
from pathlib import Path

from .calls import home_call

FOLDER = Path("/usr/share/hamradio-files")

_LARGEST_FILE = 16 << 20  # bytes; each has about half a megabyte
_OVERRIDES = re.compile(r"[(\[<{~].*")  # after a prefix: its own zones, place and time
_AFLOAT = {"MM", "AM"}  # maritime and aeronautical mobile
_NO_PLACE = re.compile(r"[A-Z0-9]|QRPP?|LH|LGT|BCN|YOTA|JOTA")  # such as /P, /B and /7
_GUANTANAMO = "KG4"  # with two letters; its other calls are in the mainland


class Directory:
    """Each file is read when it is first needed. One that cannot be read counts as empty."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    @cached_property
    def calls(self) -> frozenset[str]:
        return frozenset(re.sub("#.*", "", self._read("MASTER.SCP")).upper().split())

    @property
    def has_countries(self) -> bool:
        return bool(self._countries)

    def country_of(self, call: str) -> str | None:
        """The DXCC entity. A part that says where the station is now overrules its home."""
        if whole := self._countries.get(f"={call}"):
            return whole
        home, parts = home_call(call), call.split("/")
        index = parts.index(home)
        if _AFLOAT.intersection(parts[index + 1 :]):
            return None
        places = parts[:index] + [p for p in parts[index + 1 :] if not _NO_PLACE.fullmatch(p)]
        if places and (country := self._by_prefix(places[0])):
            return country
        is_mainland = home.startswith(_GUANTANAMO) and len(home) != len(_GUANTANAMO) + 2
        return self._countries.get(f"={home}") or self._by_prefix(home[:1] if is_mainland else home)

    def _by_prefix(self, call: str) -> str | None:
        prefixes = (call[:length] for length in range(len(call), 0, -1))
        return next(filter(None, map(self._countries.get, prefixes)), None)

    @cached_property
    def _countries(self) -> dict[str, str]:
        """By prefix, or by `=` and a whole call sign."""
        countries: dict[str, str] = {}
        for record in self._read("cty.dat").split(";"):
            name, *fields = map(str.strip, record.split(":"))
            # The last two are its main prefix, starred if it is no DXCC entity, and all of them.
            if len(fields) == 8 and not fields[-2].startswith("*"):
                prefixes = _OVERRIDES.sub("", fields[-1].replace(",", "\n")).split()
                countries |= dict.fromkeys(prefixes, name)
        return countries

    def _read(self, name: str) -> str:
        try:
            with (self._folder / name).open("rb") as file:
                return file.read(_LARGEST_FILE).decode("latin-1")
        except OSError:
            return ""


@cache
def installed_directory() -> Directory:
    return Directory(FOLDER)
