"""A traffic service (ALERT-C, ISO 14819-1). Its tables of events and places are not part of RDS."""

from . import characters
from .groups import Fields, bits, flag
from .texts import Text
from .traffic_message import FREE_BITS, describe

_MOST_MISSED = 12  # groups, in which six short messages could bring the continuity index round


class Traffic:
    def __init__(self) -> None:
        self._provider = Text(4)
        self._is_encrypted: bool | None = None
        self._unfinished: _LongMessage | None = None

    def miss(self, groups: int) -> None:
        self._provider.miss(groups)
        if self._unfinished:
            self._unfinished.missed += groups

    def announce(self, message: int) -> Fields:
        """From block C of group 3A."""
        variant, number = bits(message, 15, 14), bits(message, 11, 6)
        if variant == 1:
            return {"tmc": {"system_info": {"service_id": number}}}
        if variant == 0:
            self._is_encrypted = not number
            table = {"location_table": number} if number else {}
            return {"tmc": {"system_info": {"is_encrypted": not number, **table}}}
        return {}

    def read(self, b: int, c: int | None, d: int | None) -> Fields:
        address = bits(b, 4, 0)
        if address in (0x14, 0x15):
            name = self._provider.add(address & 1, (c, d))
            return {"tmc": {"service_provider": characters.decode(name)}} if name else {}
        if c is None or d is None:
            if self._unfinished:
                self._unfinished.missed += 1
            return {}
        if flag(b, 4):
            return {"tmc": {"tuning": {"variant": bits(b, 3, 0), "raw_data": f"{c:04X} {d:04X}"}}}
        if address == 0:
            if self._is_encrypted is None:
                self._is_encrypted = bits(c, 12, 11) != 0  # the test bits
            service = {"service_id": bits(c, 10, 5), "encryption_id": bits(c, 4, 0)}
            return {"tmc": {"system_info": {**service, "location_table": bits(d, 15, 10)}}}
        if flag(b, 3):
            rest: Fields = {"duration": bits(b, 2, 0), "diversion_advised": flag(c, 15)}
            return {"tmc": {"message": describe(c, d, bool(self._is_encrypted)) | rest}}
        return {"tmc": self._read_part(bits(b, 2, 0), c, d)}

    def _read_part(self, index: int, c: int, d: int) -> Fields:
        part: Fields = {"continuity_index": index}
        if flag(c, 15):
            self._unfinished = _LongMessage(index, c, d)
            return {"message": describe(c, d, bool(self._is_encrypted)) | part}
        is_second, left, free = flag(c, 14), bits(c, 13, 12), bits(c, 11, 0) << 16 | d
        part |= {"is_second": is_second, "groups_left": left, "free_bits": free}
        message, self._unfinished = self._unfinished, None
        if message and message.takes(index, is_second, left, free):
            if left == 0:
                return {"continuation": part, "message": message.whole(bool(self._is_encrypted))}
            self._unfinished = message
        return {"continuation": part}


class _LongMessage:
    """The groups so far of a message of two to five. Each may come several times running."""

    def __init__(self, index: int, c: int, d: int) -> None:
        self.missed = 0  # groups since the last of its own
        self._index, self._first = index, (c, d)
        self._free: dict[int, int] = {}  # by the count of groups left

    def takes(self, index: int, is_second: bool, left: int, free: int) -> bool:
        """Whether this is the next group, or the last one again."""
        is_next = not self._free if is_second else left + 1 == min(self._free, default=0)
        if index != self._index or self.missed >= _MOST_MISSED:
            return False
        if is_next:
            self._free[left] = free
        self.missed = 0
        return self._free.get(left) == free

    def whole(self, is_encrypted: bool) -> Fields:
        free = "".join(f"{each:0{FREE_BITS}b}" for each in self._free.values())
        return describe(*self._first, is_encrypted, free) | {"groups": 1 + len(self._free)}
