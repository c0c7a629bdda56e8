"""What a station says about other networks, in group 14."""

from collections.abc import Callable

from . import characters
from .clock import decode_item
from .frequencies import FrequencyList, kilohertz
from .groups import Fields, bits, flag
from .texts import Text

_MOST_NETWORKS = 64  # the standard allows 20


class OtherNetworks:
    def __init__(self, programme_type: Callable[[int], str]) -> None:
        self._programme_type = programme_type
        self._known: dict[int, tuple[Text, FrequencyList]] = {}  # by PI

    def miss(self, groups: int) -> None:
        for name, frequencies in self._known.values():
            name.miss(groups)
            frequencies.miss()

    def read(self, b: int, c: int | None, pi: int | None) -> Fields:
        if pi is None:
            self.miss(1)
            return {}
        found: Fields = {"pi": f"0x{pi:04X}", "tp": flag(b, 4)}
        found |= {"ta": flag(b, 3)} if flag(b, 11) else self._read_variant(bits(b, 3, 0), c, pi)
        return {"other_network": found}

    def _read_variant(self, variant: int, c: int | None, pi: int) -> Fields:
        if variant < 4:
            name = self._network(pi)[0].add(variant, (c,))
            return {"ps": characters.decode(name)} if name else {}
        if variant == 4:
            listed = self._network(pi)[1].add(c)
            return {"alt_frequencies": listed} if listed else {}
        if c is None:
            return {}
        if variant <= 9:
            frequency = kilohertz(bits(c, 7, 0), is_fm=variant < 9)
            return {"kilohertz": frequency} if frequency else {}
        if variant == 12:
            linkage_set = {"linkage_set": bits(c, 11, 0)} if bits(c, 11, 0) else {}
            return {"has_linkage": flag(c, 15), **linkage_set}
        if variant == 13:
            return {"prog_type": self._programme_type(bits(c, 15, 11)), "ta": flag(c, 0)}
        return decode_item(c) if variant == 14 else {"broadcaster_data": f"{c:04X}"}

    def _network(self, pi: int) -> tuple[Text, FrequencyList]:
        if pi not in self._known:
            if len(self._known) == _MOST_NETWORKS:
                del self._known[next(iter(self._known))]
            self._known[pi] = Text(4), FrequencyList()
        return self._known[pi]
