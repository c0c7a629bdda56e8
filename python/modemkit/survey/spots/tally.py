"""All sightings of one mode across the band, and the spots that they add up to."""

from collections import defaultdict, deque
from typing import NamedTuple

from .calls import are_alike, is_call
from .consensus import odds_against, one_at_a_time, overlap
from .directory import Directory
from .roles import CUE
from .sightings import Sighting

MEMORY_SECONDS = 600  # for which a sighting counts, and a spot is not repeated

# Against a call sign that is spotted. They are reckoned on the safe side: on generated contests,
# no misreading came under 0.1, and 0.01 here lost a tenth of the spots of the first 20 s.
_WORST_ODDS = 0.04
_NEAR_HZ = 100  # within which callers answer, and a channel can hear a neighbour
_MOST_SIGHTINGS = 64  # that are kept for each `_NEAR_HZ`
_MOVED_HZ = 200  # from its last spot, where a station is spotted again
_RECENT_SECONDS = 20  # of sightings, from which a spot has its frequency and SNR
_HOLDING_SECONDS = 90  # after its last call, for which a frequency is a runner's
_AGAINST_A_HOLDER = 2 * CUE  # which it takes to be spotted there as well
_ECHO_DB = 10  # by which a signal's clicks and images are weaker than itself, at least


class Verdict(NamedTuple):
    call: str
    after: str  # CQ for a station that runs its frequency; DE for one that only names itself
    freq: float
    snr: float
    time: float
    is_new: bool = True  # or it has been spotted so already


class Tally:
    """Sightings are kept in lanes of `_NEAR_HZ`, whichever channel or station they came from."""

    def __init__(self, directory: Directory) -> None:
        self.directory = directory
        self._lanes: dict[int, deque[Sighting]] = defaultdict(lambda: deque(maxlen=_MOST_SIGHTINGS))
        self._spots: dict[str, list[Verdict]] = {}
        self._tidied_at = 0.0

    def add(self, sightings: list[Sighting]) -> list[Verdict]:
        """The call signs that these make certain, or bear out."""
        for sighting in sightings:
            self._keep(sighting)
        return [verdict for sighting in sightings for verdict in self._weigh(sighting)]

    def _keep(self, sighting: Sighting) -> None:
        if sighting.end > self._tidied_at + MEMORY_SECONDS:
            self._forget_before(self._tidied_at)
            self._tidied_at = sighting.end
        self._lanes[int(sighting.freq // _NEAR_HZ)].append(sighting)

    def _forget_before(self, time: float) -> None:
        for index in [index for index, lane in self._lanes.items() if lane[-1].end < time]:
            del self._lanes[index]
        self._spots = {call: spots for call, spots in self._spots.items() if spots[-1].time >= time}

    def _weigh(self, new: Sighting) -> list[Verdict]:
        if (spot := self._spot_of(new.text, new)) and spot.after == "CQ":
            return [spot._replace(is_new=False)] if _is_own(new) else []
        near = self._near(new)
        words = {sighting.text for sighting in near}
        verdicts = []
        for call in sorted(word for word in words if are_alike(word, new.text) and is_call(word)):
            spot = self._spot_of(call, new)
            is_settled = spot and spot.after == "CQ"
            if not is_settled and (verdict := self._judge(call, new, near, spot)):
                verdicts.append(verdict)
        return verdicts

    def _judge(
        self, call: str, new: Sighting, near: list[Sighting], spot: Verdict | None
    ) -> Verdict | None:
        alike = _without_doubles([s for s in near if are_alike(call, s.text)])
        running = sum(sighting.role.running for sighting in one_at_a_time(alike))
        is_contested = CUE <= running < _AGAINST_A_HOLDER and self._is_held(call, new, near)
        is_running = running >= CUE and not is_contested
        own = [sighting for sighting in alike if sighting.text == call]
        if not is_running and spot:
            return spot._replace(is_new=False) if new.text == call and _is_own(new) else None
        if not (is_running or any(sighting.role.is_signature for sighting in own)):
            return None
        if odds_against(call, alike, self.directory) > _WORST_ODDS or self._is_echo(own):
            return None
        # A weaker reading may be that of a channel beside it.
        recent = (sighting for sighting in own if sighting.end > own[-1].end - _RECENT_SECONDS)
        best = max(recent, key=lambda sighting: sighting.snr)
        verdict = Verdict(call, "CQ" if is_running else "DE", best.freq, best.snr, new.end)
        earlier = [s for s in self._spots.get(call, []) if s.time > new.end - MEMORY_SECONDS]
        self._spots[call] = [*earlier, verdict]
        return verdict

    def _near(self, new: Sighting) -> list[Sighting]:
        index, since = int(new.freq // _NEAR_HZ), new.end - MEMORY_SECONDS
        lanes = (self._lanes.get(i, ()) for i in (index - 1, index, index + 1))
        return [
            s for lane in lanes for s in lane if abs(s.freq - new.freq) < _NEAR_HZ and s.end > since
        ]

    def _spot_of(self, call: str, new: Sighting) -> Verdict | None:
        for spot in reversed(self._spots.get(call, [])):
            if abs(spot.freq - new.freq) < _MOVED_HZ and spot.time > new.end - MEMORY_SECONDS:
                return spot
        return None

    def _is_held(self, call: str, new: Sighting, near: list[Sighting]) -> bool:
        """Whether another station has been calling there."""
        since = new.end - _HOLDING_SECONDS
        others = [s for s in near if s.end > since and not are_alike(call, s.text)]
        return sum(max(0, sighting.role.running) for sighting in one_at_a_time(others)) >= CUE

    def _is_echo(self, own: list[Sighting]) -> bool:
        """Whether a much stronger signal elsewhere has sent the same at the same time."""
        last = max(own, key=lambda sighting: sighting.end)
        return any(
            other.snr > last.snr + _ECHO_DB
            and overlap(other, last)
            and abs(other.freq - last.freq) >= _NEAR_HZ
            and are_alike(other.text, last.text)
            for lane in self._lanes.values()
            for other in lane
        )


def _is_own(sighting: Sighting) -> bool:
    """Whether it is the sender's call sign, and not that of someone whom it calls."""
    return sighting.role.is_signature or sighting.role.running > 0


def _without_doubles(sightings: list[Sighting]) -> list[Sighting]:
    """In order of time. Where two channels have read one word alike, the stronger counts."""
    kept: list[Sighting] = []
    for sighting in sorted(sightings, key=lambda sighting: (sighting.text, sighting.start)):
        if not (kept and kept[-1].text == sighting.text and overlap(kept[-1], sighting)):
            kept.append(sighting)
        elif sighting.snr > kept[-1].snr:
            kept[-1] = sighting
    return sorted(kept, key=lambda sighting: sighting.start)
