"""RadioText Plus: tags that mark the title, the artist and so on in a text."""

from .groups import Fields, bits, flag
from .names import TAG_CLASSES


class Tags:
    """Tags and text do not change together, so new tags wait for a text that ends after them."""

    def __init__(self) -> None:
        self.text: str | None = None  # set when a text is complete, and cleared when it changes
        self._item: int | None = None
        self._places: dict[int, tuple[int, int]] = {}  # by class

    def read(self, b: int, c: int | None, d: int | None) -> Fields:
        marks = []
        if c is not None:
            marks.append((bits(b, 2, 0) << 3 | bits(c, 15, 13), bits(c, 12, 7), bits(c, 6, 1)))
        if c is not None and d is not None:
            marks.append(((c & 1) << 5 | bits(d, 15, 11), bits(d, 10, 5), bits(d, 4, 0)))
        places = {kind: (start, start + extra + 1) for kind, start, extra in marks if kind}
        has_moved = any(self._places.get(kind, place) != place for kind, place in places.items())
        if has_moved or self._item not in (None, bits(b, 4, 3)):
            self.text, self._places = None, {}
        self._item = bits(b, 4, 3)
        self._places |= places

        found: Fields = {"item_running": flag(b, 3), "item_toggle": bits(b, 4, 4)}
        text = self.text or ""
        for kind, (start, end) in places.items():
            # Some encoders count one character too many.
            if end <= len(text) + 1 and (data := text[start:end].strip()):
                tag = {"content-type": TAG_CLASSES.get(kind, "unknown"), "data": data}
                found.setdefault("tags", []).append(tag)
        return found
