"""Reading stored JSON into dataclasses, and keeping all of it that is sound."""

from collections.abc import Collection, Iterable
from dataclasses import MISSING, fields, is_dataclass
from types import UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from ..errors import RefusalError
from ..io.documents import could_name_a_file, is_number

Record = TypeVar("Record")
_LOST: Any = object()


class Salvage:
    """Keys from other versions are ignored. A field's metadata may list its `choices`."""

    def __init__(self) -> None:
        self.lost: list[
            str
        ] = []  # the place of each value that was left out, as in `marks[2].freq`

    def read(self, kind: type[Record], stored: Any) -> Record:
        if not isinstance(stored, dict):
            raise RefusalError("it is not a JSON object")
        record: Record = self._record(kind, stored, "")
        return record

    def _value(self, kind: Any, stored: Any, place: str, choices: Collection[str] = ()) -> Any:
        origin, parts = get_origin(kind), get_args(kind)
        if is_dataclass(kind) and isinstance(stored, dict):
            return self._record(kind, stored, f"{place}.")
        if origin is dict and isinstance(stored, dict):
            return _sound((k, self._value(parts[1], v, f"{place}.{k}")) for k, v in stored.items())
        if origin is list and isinstance(stored, list):
            items = (self._value(parts[0], v, f"{place}[{n}]") for n, v in enumerate(stored))
            return [item for item in items if item is not _LOST]
        is_typed = _is_one_of(parts if origin is UnionType else (kind,), stored)
        if is_typed and (not choices or stored in choices):
            return stored
        self.lost.append(place)
        return _LOST

    def _record(self, kind: Any, stored: dict[str, Any], prefix: str) -> Any:
        """It is lost whole if it lacks a field that has no default."""
        kinds, values, is_whole = get_type_hints(kind), {}, True
        for field in fields(kind):
            name, is_needed = field.name, field.default is field.default_factory is MISSING
            if name in stored or is_needed:
                choices = field.metadata.get("choices", ())
                values[name] = self._value(kinds[name], stored.get(name), prefix + name, choices)
                is_whole &= not (is_needed and values[name] is _LOST)
        return kind(**_sound(values.items())) if is_whole else _LOST


def _sound(items: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    return {key: value for key, value in items if value is not _LOST}


def _is_one_of(kinds: Collection[Any], stored: Any) -> bool:
    if isinstance(stored, bool):
        return bool in kinds
    return (float in kinds and is_number(stored)) or (str in kinds and could_name_a_file(stored))
