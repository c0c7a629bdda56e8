"""JSON files, which are read whole and so have a limit."""

import json
import math
import re
from pathlib import Path
from typing import IO, Any

from ..errors import RefusalError, reason

LARGEST_MB = 16  # which can take half a gigabyte once it is parsed
_MOST_DIGITS = 300  # of an integer that a float can hold
_NOT_IN_A_PATH = re.compile("[\0\ud800-\udc7f\udd00-\udfff]")  # the rest stand for stray bytes


def read_json(path: Path) -> Any:
    """A refusal gives its reason as the middle of a sentence. A huge number is infinite."""
    try:
        with path.open("rb") as file:
            return load_json(file)
    except OSError as error:
        raise RefusalError(reason(error)) from None


def load_json(file: IO[bytes]) -> Any:
    stored = file.read((LARGEST_MB << 20) + 1)
    if len(stored) > LARGEST_MB << 20:
        raise RefusalError(f"it is over {LARGEST_MB} MB")
    try:
        return json.loads(stored, parse_int=_integer)
    except json.JSONDecodeError as error:
        raise RefusalError(f"line {error.lineno} is not valid JSON") from None
    except UnicodeDecodeError:
        raise RefusalError("it is not text") from None
    except RecursionError:
        raise RefusalError("it is nested too deeply") from None


def is_number(value: Any) -> bool:
    return type(value) in (int, float) and math.isfinite(value)


def could_name_a_file(value: Any) -> bool:
    """JSON's strings can hold what no path can: a NUL, or half of a character."""
    return isinstance(value, str) and not _NOT_IN_A_PATH.search(value)


def _integer(digits: str) -> float:
    return int(digits) if len(digits) <= _MOST_DIGITS else math.inf
