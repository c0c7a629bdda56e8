"""The odds that a call sign is wrong, given all that was read on its frequency.

As in the consensus of DNA reads, each sighting vouches for the places where it agrees, with the
decoder's log odds there. A directory only weighs readings: it never supplies one.
"""

import math
import string
from collections.abc import Iterator
from functools import lru_cache

from .calls import home_call, is_call, is_regular, shared_ends
from .directory import Directory
from .sightings import Sighting

# Log odds for a reading, before any is heard.
_LISTED = 3.0
_UNLISTED = -1.0  # as nearly all misreadings are
_IRREGULAR = -1.5  # more, for an unusual shape
_NO_COUNTRY = -4.0  # more again
_ONE_SLIP = -2.5  # the share of a place's misreadings that give one particular word
_CERTAIN = 50.0  # beyond which nothing changes, but a float would overflow
_CHARACTERS = string.ascii_uppercase + string.digits


def odds_against(call: str, sightings: list[Sighting], directory: Directory) -> float:
    """`sightings` are those of the call sign itself, and of the words that are like it."""
    support = _support(call, sightings)
    odds = sum(math.exp(-weight) for weight in support)
    for rival in {s.text for s in sightings if s.text != call and is_call(s.text)}:
        # One slip, at its weakest place, would have made either out of the other.
        lead = min(_support(rival, sightings)[_difference(rival, call)])
        lead -= min(support[_difference(call, rival)])
        odds += math.exp(min(lead, _CERTAIN) + _prior(rival, directory))
    for neighbour in _listed_neighbours(call, directory):
        lead = -min(support[_difference(call, neighbour)])
        odds += math.exp(lead + _LISTED + _ONE_SLIP)
    return odds / math.exp(_prior(call, directory))


def _support(call: str, sightings: list[Sighting]) -> list[float]:
    """For its start, for each character and for its end."""
    own = [sighting for sighting in sightings if sighting.text == call]
    others = [s for s in sightings if not any(overlap(s, each) for each in own)]
    support = [0.0] * (len(call) + 2)
    for sighting in own + one_at_a_time(others):
        for place in _agreement(call, sighting.text):
            support[place] += sighting.weights[place]
    return support


def _agreement(call: str, word: str) -> list[int]:
    """The places that `word` bears out. Those after a difference are counted from the end."""
    if word == call:
        return list(range(len(call) + 2))
    (start, end), doubted = shared_ends(call, word), _difference(call, word)
    from_start = range(doubted.start) if start else ()
    from_end = range(doubted.stop - len(call) - 2, 0) if end else ()
    return [*from_start, *from_end]


def _difference(word: str, other: str) -> slice:
    """The places of `word` at which a slip would have made it out of `other`."""
    start, end = shared_ends(word, other)
    if start + end < len(word):
        return slice(1 + start, 1 + len(word) - end)
    if not end:
        return slice(1 + start, 2 + start)
    return slice(start, start + 2) if start else slice(0, 1)


def _prior(call: str, directory: Directory) -> float:
    if call in directory.calls:
        return _LISTED
    if home_call(call) in directory.calls:
        return 0
    has_no_country = directory.has_countries and not directory.country_of(home_call(call))
    return _UNLISTED + _IRREGULAR * (not is_regular(call)) + _NO_COUNTRY * has_no_country


@lru_cache(maxsize=1024)
def _listed_neighbours(call: str, directory: Directory) -> frozenset[str]:
    return directory.calls.intersection(_one_edit_from(call)) - {call}


def _one_edit_from(word: str) -> Iterator[str]:
    for place in range(len(word) + 1):
        head, tail = word[:place], word[place:]
        yield head + tail[1:]
        for character in _CHARACTERS:
            yield head + character + tail
            yield head + character + tail[1:]


def overlap(one: Sighting, other: Sighting) -> bool:
    return one.start <= other.end and other.start <= one.end


def one_at_a_time(sightings: list[Sighting]) -> list[Sighting]:
    """Two readings of one transmission share its noise, so only one of them counts."""
    kept: list[Sighting] = []
    for sighting in sorted(sightings, key=lambda sighting: sighting.start):
        if not (kept and overlap(kept[-1], sighting)):
            kept.append(sighting)
    return kept
