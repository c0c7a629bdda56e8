"""What the groups of one station mean."""

from collections.abc import Callable

from . import characters, frequencies, names
from .applications import Applications
from .clock import decode_clock, decode_item
from .groups import Fields, Group, bits, flag, type_name
from .networks import OtherNetworks
from .texts import Text

_DECODER_FLAGS = ("dynamic_pty", "compressed", "artificial_head", "stereo")  # by segment
_SLOW_LABELS = {1: "tmc_id", 6: "slc_broadcaster_bits", 7: "ews"}  # by variant
_UNITED_STATES, _CANADA, _MEXICO = 0xA0, 0xA1, 0xA5  # extended country codes


class Station:
    def __init__(self, pi: int, rbds: bool = False) -> None:
        self.pi, self._rbds = pi, rbds
        self._ecc: int | None = None
        self._name, self._type_name = Text(4), Text(4)
        self._long_name = Text(16, long=True)
        self._radiotexts = Text(32, long=True), Text(16, long=True)  # by version
        self._frequencies = frequencies.FrequencyList()
        self._networks = OtherNetworks(self._programme_type)
        self._applications = Applications()
        self._readers: dict[str, Callable[[int, int | None, int | None], Fields]] = {
            **dict.fromkeys(("0A", "0B"), self._read_name),
            **dict.fromkeys(("1A", "1B"), self._read_labels),
            **dict.fromkeys(("2A", "2B"), self._read_radiotext),
            **dict.fromkeys(("14A", "14B"), self._networks.read),
            "3A": self._applications.announce,
            "4A": lambda b, c, d: {} if c is None or d is None else decode_clock(b, c, d),
            "10A": self._read_type_name,
            "15A": self._read_long_name,
            "15B": lambda b, c, d: _switches(b),
        }

    def miss(self, groups: int = 1) -> None:
        """Groups of unknown type were lost."""
        for text in (self._name, self._type_name, self._long_name, *self._radiotexts):
            text.miss(groups)
        self._applications.miss(groups)
        self._frequencies.miss()
        self._networks.miss(groups)

    def read(self, group: Group) -> Fields:
        fields = self._identity()
        _, b, c, d = group
        if b is None:
            self.miss()
            return fields
        kind = type_name(bits(b, 15, 11))
        fields |= {"group": kind, "tp": flag(b, 10)}
        fields["prog_type"] = self._programme_type(bits(b, 9, 5))
        if reader := self._readers.get(kind):
            return fields | reader(b, c, d)
        return fields | self._applications.read(kind, b, c, d)

    def _identity(self) -> Fields:
        fields = {"pi": f"0x{self.pi:04X}"}
        is_american = self._ecc == _UNITED_STATES or (self._rbds and self._ecc is None)
        if is_american and (call := names.call_sign(self.pi)):
            # Stations with traffic data often put a 1 in place of their first digit.
            fields["callsign_uncertain" if self.pi >> 12 == 1 else "callsign"] = call
        return fields

    def _programme_type(self, code: int) -> str:
        is_rbds = self._rbds or self._ecc in (_UNITED_STATES, _CANADA, _MEXICO)
        return (names.RBDS_PROGRAMME_TYPES if is_rbds else names.RDS_PROGRAMME_TYPES).get(code, "")

    def _read_name(self, b: int, c: int | None, d: int | None) -> Fields:
        fields = _switches(b)
        if not flag(b, 11) and (listed := self._frequencies.add(c)):
            fields |= frequencies.describe(listed)
        if name := self._name.add(bits(b, 1, 0), (d,)):
            fields["ps"] = characters.decode(name)
        return fields

    def _read_labels(self, b: int, c: int | None, d: int | None) -> Fields:
        fields = decode_item(d)
        if flag(b, 11) or c is None:
            return fields
        fields["has_linkage"], variant = flag(c, 15), bits(c, 14, 12)
        if variant == 0 and (ecc := bits(c, 7, 0)):
            fields["ecc"] = f"0x{ecc:02X}"
            if country := names.country(ecc, self.pi):
                self._ecc, fields["country"] = ecc, country
        elif variant == 3:
            fields["language"] = names.LANGUAGES.get(bits(c, 7, 0), "Unknown")
        elif variant in _SLOW_LABELS:
            fields[_SLOW_LABELS[variant]] = bits(c, 11, 0)
        return fields

    def _read_radiotext(self, b: int, c: int | None, d: int | None) -> Fields:
        radiotext, tags = self._radiotexts[flag(b, 11)], self._applications.radiotext_tags
        whole = radiotext.add(bits(b, 3, 0), (d,) if flag(b, 11) else (c, d), flag(b, 4))
        text = None if whole is None else characters.decode(whole)
        if radiotext.current is None:
            tags.text = None
        elif text is not None:
            tags.text = text
        return {} if text is None else {"radiotext": text.rstrip(" ")}

    def _read_type_name(self, b: int, c: int | None, d: int | None) -> Fields:
        name = self._type_name.add(bits(b, 0, 0), (c, d), flag(b, 4))
        return {"pty_name": characters.decode(name)} if name else {}

    def _read_long_name(self, b: int, c: int | None, d: int | None) -> Fields:
        name = self._long_name.add(bits(b, 2, 0), (c, d))
        text = characters.without_padding((name or b"").decode(errors="replace"))
        return {"long_ps": text} if name else {}


def _switches(b: int) -> Fields:
    decoder_flag = {_DECODER_FLAGS[bits(b, 1, 0)]: flag(b, 2)}
    return {"ta": flag(b, 4), "is_music": flag(b, 3), "di": decoder_flag}
