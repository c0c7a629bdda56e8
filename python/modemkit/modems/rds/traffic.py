"""The raw fields of traffic messages (ALERT-C, ISO 14819-1). Their tables are not part of RDS."""

from . import characters
from .groups import Fields, bits, flag
from .texts import Text


class Traffic:
    def __init__(self) -> None:
        self.provider = Text(4)

    def announce(self, message: int) -> Fields:
        """From block C of group 3A."""
        variant, number = bits(message, 15, 14), bits(message, 11, 6)
        if variant == 1:
            return {"tmc": {"system_info": {"service_id": number}}}
        if variant == 0:
            table = {"location_table": number} if number else {}
            return {"tmc": {"system_info": {"is_encrypted": not number, **table}}}
        return {}

    def read(self, b: int, c: int | None, d: int | None) -> Fields:
        address = bits(b, 4, 0)
        if address in (0x14, 0x15):
            name = self.provider.add(address & 1, (c, d))
            return {"tmc": {"service_provider": characters.decode(name)}} if name else {}
        if c is None or d is None:
            return {}
        if flag(b, 4):
            return {"tmc": {"tuning": {"variant": bits(b, 3, 0), "raw_data": f"{c:04X} {d:04X}"}}}
        if address == 0:
            service = {"service_id": bits(c, 10, 5), "encryption_id": bits(c, 4, 0)}
            return {"tmc": {"system_info": {**service, "location_table": bits(d, 15, 10)}}}
        if flag(b, 3):
            rest: Fields = {"duration": bits(b, 2, 0), "diversion_advised": flag(c, 15)}
            return {"tmc": {"message": _message(c, d) | rest}}
        part: Fields = {"continuity_index": bits(b, 2, 0)}
        if flag(c, 15):
            return {"tmc": {"message": _message(c, d) | part}}
        part |= {"is_second": flag(c, 14), "groups_left": bits(c, 13, 12)}
        return {"tmc": {"continuation": part | {"free_bits": bits(c, 11, 0) << 16 | d}}}


def _message(c: int, d: int) -> Fields:
    extent = f"{'-' if flag(c, 14) else '+'}{bits(c, 13, 11)}"
    return {"event_codes": [bits(c, 10, 0)], "location": d, "extent": extent}
