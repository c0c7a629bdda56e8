"""Open data: the directory in group 3A, and the groups that it assigns to applications."""

from . import characters
from .groups import Fields, bits, flag, hex_word, type_name
from .tags import Tags
from .texts import Text
from .traffic import Traffic

_TAGS, _ENHANCED_TEXT, _ENHANCED_TAGS, _TRAFFIC = 0x4BD7, 0x6552, 0x4BD8, (0xCD46, 0xCD47)
_NAMES = {
    _TAGS: "RadioText+ (RT+)",
    _ENHANCED_TEXT: "Enhanced RadioText (eRT)",
    _ENHANCED_TAGS: "RadioText Plus / RT+ for eRT",
    **dict.fromkeys(_TRAFFIC, "RDS-TMC: ALERT-C"),
}
_OLDER_USES = {"7A": "Radio paging", "9A": "Emergency warning", "13A": "Enhanced radio paging"}


class Applications:
    def __init__(self) -> None:
        self.radiotext_tags = Tags()
        self._enhanced_tags = Tags()
        self._enhanced_text = Text(64, long=True)
        self._traffic = Traffic()
        self._assigned = {"8A": _TRAFFIC[0]}  # by group type

    def miss(self, groups: int) -> None:
        self._enhanced_text.miss(groups)
        self._traffic.miss(groups)

    def announce(self, b: int, message: int | None, application: int | None) -> Fields:
        if application is None:
            return {}
        kind = type_name(bits(b, 4, 0))
        entry = {"oda_group": kind, "app_name": _NAMES.get(application, "(Unknown)")}
        fields: Fields = {"open_data_app": entry | {"app_id": f"0x{application:04X}"}}
        if message is None:  # without it, an enhanced text's encoding is not known
            return fields
        self._assigned[kind] = application
        if application in _TRAFFIC:
            fields |= self._traffic.announce(message)
        elif application == _ENHANCED_TEXT:
            self._enhanced_text.is_wide = not flag(message, 0)
        else:
            fields["open_data_app"]["message"] = message
        return fields

    def read(self, kind: str, b: int, c: int | None, d: int | None) -> Fields:
        application, address = self._assigned.get(kind), bits(b, 4, 0)
        words = (d,) if flag(b, 11) else (c, d)
        if not flag(b, 11):
            if application in _TRAFFIC:
                return self._traffic.read(b, c, d)
            if application == _TAGS:
                return {"radiotext_plus": self.radiotext_tags.read(b, c, d)}
            if application == _ENHANCED_TAGS:
                return {"ert_plus": self._enhanced_tags.read(b, c, d)}
            if application == _ENHANCED_TEXT:
                return self._read_enhanced_text(address, c, d)
        if application is None and kind in ("5A", "5B", "6A", "6B") and None not in words:
            known = [word for word in words if word is not None]
            if kind.startswith("6"):
                return {"in_house_data": [address, *known]}
            data = b"".join(word.to_bytes(2, "big") for word in known)
            content = {"raw": list(data), "as_text": characters.decode(data)}
            return {"transparent_data": {"address": address, **content}}
        found = {"raw_data": " ".join([f"{address:02X}", *map(hex_word, words)])}
        if application is not None:
            found["app_id"] = f"0x{application:04X}"
        elif kind in _OLDER_USES:
            found["app_name"] = _OLDER_USES[kind]
        return {"unknown_oda": found}

    def _read_enhanced_text(self, segment: int, c: int | None, d: int | None) -> Fields:
        whole = self._enhanced_text.add(segment, (c, d))
        if self._enhanced_text.current is None:
            self._enhanced_tags.text = None
        if whole is None:
            return {}
        text = whole.decode("utf-16-be" if self._enhanced_text.is_wide else "utf-8", "replace")
        if self._enhanced_text.current is not None:
            self._enhanced_tags.text = text
        return {"enhanced_radiotext": characters.without_padding(text)}
