"""Inputs for Hypothesis that come close enough to valid ones to get past a parser's first check."""

from collections.abc import Callable
from typing import Any, TypeVar

from gnuradio.modemkit.errors import RefusalError
from hypothesis import strategies as st

Parsed = TypeVar("Parsed")


def made_of(*words: str) -> st.SearchStrategy[str]:
    return st.lists(st.sampled_from(words), max_size=12).map("".join)


def damaged(valid: bytes) -> st.SearchStrategy[bytes]:
    """`valid` with a few stretches overwritten, and perhaps cut short."""

    def apply(changes: list[tuple[int, bytes]], length: int) -> bytes:
        result = bytearray(valid)
        for position, new in changes:
            result[position : position + len(new)] = new
        return bytes(result[:length])

    news = st.binary(max_size=4) | st.sampled_from([bytes(4), b"\xff" * 4])
    changes = st.lists(st.tuples(st.integers(0, len(valid)), news), max_size=3)
    return st.builds(apply, changes, st.just(len(valid)) | st.integers(0, len(valid)))


def unless_refused(parse: Callable[..., Parsed], *given: Any, naming: str = "") -> Parsed | None:
    """None if one of our own refusals is raised. Any other error, a library's too, escapes.

    Check the result outside the call, where a second refusal is a failure.
    """
    try:
        return parse(*given)
    except RefusalError as refusal:
        assert naming in str(refusal), repr(refusal)
        return None
