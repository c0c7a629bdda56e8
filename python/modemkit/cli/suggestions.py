"""What to say about a word that the command does not know."""

from collections.abc import Iterable
from difflib import get_close_matches


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The one that was most likely meant: it starts with the word, or is spelt much like it."""
    by_stem, stem = {name.lstrip("-"): name for name in known}, word.lstrip("-").lower()
    longer = sorted((name for name in by_stem if stem and name.startswith(stem)), key=len)
    matches = longer or get_close_matches(stem, by_stem, n=1)
    return by_stem[matches[0]] if matches else None
