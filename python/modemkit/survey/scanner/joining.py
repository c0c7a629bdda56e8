"""Which of the humps in a spectrum are parts of one signal."""

import math
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...arrays import Array
from ...dsp.periodogram import LOBE_BINS

_LINE_HZ, _LINE_SHARE = 100, 0.9  # a carrier, Morse or PSK31 has so much of its power within that

_AUDIO_HZ = 4500  # from a carrier to a sideband, or from one sideband of narrow FM to the next
_NARROW_FM_HZ = 10e3  # from its carrier to its last sideband
_MULTIPLEX_HZ = 85e3  # beyond broadcast FM's subcarriers, and short of the next station
_PILOT_HZ, _RDS_HZ = 19e3, 2400  # those lie on multiples of the first, within the second
_SIDEBAND_SHARE = 0.3  # of the strongest part's power: in AM it is a quarter at most
_MIRROR_DB = 3.5  # by which the bins of two sidebands differ, in the root mean square
_MIRROR_POWER = 2.5  # times that all of one may be stronger

_VOICE_HZ = 3400  # the widest channel of speech or of tones
_FORMANT_GAP_HZ = 800  # of noise, between the humps of weak speech
_FORMANT_STEP = 50  # times that one of them may be stronger than the next
_SHIFT_HZ = 160, 210  # between the two tones of RTTY, and of packet on short wave
_COMB_HZ = 0, 130  # between those of a signal that has many
_TONE_STEP = 4  # times that one tone may be stronger than the next
_KEYED_VALLEY = 300  # times below two tones, where keying from one to the other fills the gap
_LEAST_COMB = 4  # of evenly spaced tones: so many stations do not line up by chance

_FRINGE = 0.2  # of a signal's width: a much weaker one within that of its edge is a part of it
_SLIGHT = 10  # times weaker
_RAGGEDNESS = 5  # times that a skirt may rise again


class Hump:
    """Bins `first` to `end` of a spectrum, which is in multiples of its noise."""

    def __init__(self, spectrum: Array, first: int, end: int) -> None:
        self.first, self.end, self.levels = first, end, spectrum[first:end]
        self.width, self.power = end - first, float(self.levels.sum())
        self.peak, self.height = first + int(self.levels.argmax()), float(self.levels.max())

    @cached_property
    def centre(self) -> float:
        """By its highest bins, which a neighbour's skirt does not pull aside."""
        return self.first + float(np.average(np.arange(self.width), weights=self.levels**2))


class Joiner:
    """`spectrum` is in multiples of its noise, and a hump ends where it falls to `edge`."""

    def __init__(self, spectrum: Array, bin_hz: float, edge: float) -> None:
        self._spectrum, self._bin_hz, self._edge = spectrum, bin_hz, edge

    def join(self, humps: list[Hump]) -> list[Hump]:
        humps = self._with_sidebands(self._with_combs(humps))
        for belong_together in (self._are_tones, self._are_formants, self._are_skirt_and_body):
            humps = self._in_pairs(humps, belong_together)
        return humps

    def _with_combs(self, humps: list[Hump]) -> list[Hump]:
        """The many tones of one signal are close, evenly spaced and about equally strong."""
        combs: list[range] = []
        for index, (low, high) in enumerate(pairwise(humps)):
            if not self._could_be_tones(low, high, _COMB_HZ):
                continue
            start = index
            if combs and combs[-1].stop == index + 1:
                change = high.centre - 2 * low.centre + humps[index - 1].centre
                if abs(change) < max(0.5, (high.centre - low.centre) / 20):
                    start = combs.pop().start
            combs.append(range(start, index + 2))
        return self._grouped(humps, [comb for comb in combs if len(comb) >= _LEAST_COMB])

    def _with_sidebands(self, humps: list[Hump]) -> list[Hump]:
        """AM and FM are symmetrical about their carrier."""
        groups = []
        for middle in range(len(humps)):
            below, above = (self._count_sidebands(humps, middle, way) for way in (-1, 1))
            if below or above:
                groups.append(range(middle - below, middle + above + 1))
        return self._grouped(humps, groups)

    def _count_sidebands(self, humps: list[Hump], middle: int, way: int) -> int:
        """They grow weaker in the end or run together, as a row of equal stations does not."""
        carrier = inner = humps[middle]
        count, strongest = 0, carrier.power
        for index in range(middle + way, len(humps) if way > 0 else -1, way):
            hump = humps[index]
            distance, step = (abs(hump.peak - h.peak) * self._bin_hz for h in (carrier, inner))
            touches, is_near = self._valley(hump, inner) > self._edge, step < _AUDIO_HZ
            is_subcarrier = abs(math.remainder(distance, _PILOT_HZ)) < _RDS_HZ
            if touches or is_subcarrier:
                reach = _MULTIPLEX_HZ
            elif is_near and hump.height < _RAGGEDNESS * inner.height:
                reach = _NARROW_FM_HZ
            else:
                reach = _AUDIO_HZ
            if distance > reach or not self._is_mirrored(hump, carrier):
                break
            is_weaker = hump.power < _SIDEBAND_SHARE * strongest
            if is_weaker or (touches and is_near and not self._is_line(hump)):
                count = abs(index - middle)
            inner, strongest = hump, max(strongest, hump.power)
        return count

    def _is_mirrored(self, hump: Hump, middle: Hump) -> bool:
        opposite = 2 * middle.centre - np.arange(hump.first, hump.end)
        first, end = int(opposite[-1]), int(opposite[0]) + 2
        if opposite[-1] < 0 or end > len(self._spectrum):
            return False
        mirrored = np.interp(opposite, np.arange(first, end), np.log10(self._spectrum[first:end]))
        unlikeness = 10 * np.sqrt(np.mean((np.log10(hump.levels) - mirrored) ** 2))
        return unlikeness < _MIRROR_DB and _alike(hump.power, np.sum(10**mirrored), _MIRROR_POWER)

    def _could_be_tones(self, low: Hump, high: Hump, spacing: tuple[float, float]) -> bool:
        is_close = spacing[0] < (high.centre - low.centre) * self._bin_hz < spacing[1]
        return is_close and _alike(low.height, high.height, _TONE_STEP)

    def _are_tones(self, low: Hump, high: Hump) -> bool:
        least = max(self._edge, min(low.height, high.height) / _KEYED_VALLEY)
        return self._could_be_tones(low, high, _SHIFT_HZ) and self._valley(low, high) > least

    def _are_formants(self, low: Hump, high: Hump) -> bool:
        """Speech on one sideband has a few broad humps, and so do tones that run together."""
        if (high.end - low.first - 2 * LOBE_BINS) * self._bin_hz > _VOICE_HZ:
            return False
        if not _alike(low.height, high.height, _FORMANT_STEP):
            return False
        lines = self._is_line(low) + self._is_line(high)
        if self._valley(low, high) > self._edge:
            return lines < 2
        return not lines and _gap(low, high) * self._bin_hz < _FORMANT_GAP_HZ

    def _are_skirt_and_body(self, low: Hump, high: Hump) -> bool:
        """The skirts of a wide signal are ragged, and dip into the noise. They fall outwards."""
        skirt, body = sorted((low, high), key=lambda hump: hump.power)
        width = body.width - 2 * LOBE_BINS
        reach = _FRINGE * width
        if _gap(low, high) >= reach or 3 * skirt.width >= width:
            return False
        if _SLIGHT * skirt.power >= body.power or self._is_line(body):
            return False
        rim = (body.levels if skirt is low else body.levels[::-1])[: 1 + round(reach / 2)]
        return bool(skirt.height < _RAGGEDNESS * rim.max())

    def _is_line(self, hump: Hump) -> bool:
        reach, peak = max(2, round(_LINE_HZ / 2 / self._bin_hz)), hump.peak - hump.first
        near = hump.levels[max(0, peak - reach) : peak + reach + 1]
        return bool((near - 1).sum() > _LINE_SHARE * (hump.power - hump.width))

    def _valley(self, one: Hump, other: Hump) -> float:
        first, last = sorted((one.peak, other.peak))
        return float(self._spectrum[first : last + 1].min())

    def _in_pairs(
        self, humps: list[Hump], belong_together: Callable[[Hump, Hump], bool]
    ) -> list[Hump]:
        joined: list[Hump] = []
        for hump in humps:
            while joined and belong_together(joined[-1], hump):
                hump = Hump(self._spectrum, joined.pop().first, hump.end)
            joined.append(hump)
        return joined

    def _grouped(self, humps: list[Hump], groups: list[range]) -> list[Hump]:
        """Each group of indices as one hump. Of groups that overlap, the strongest counts."""
        left, joined = dict(enumerate(humps)), []
        for group in sorted(groups, key=lambda group: -sum(humps[i].power for i in group)):
            if all(index in left for index in group):
                parts = [left.pop(index) for index in group]
                joined.append(Hump(self._spectrum, parts[0].first, parts[-1].end))
        return sorted([*left.values(), *joined], key=lambda hump: hump.first)


def _gap(one: Hump, other: Hump) -> int:
    return max(one.first - other.end, other.first - one.end)


def _alike(one: float, other: float, times: float) -> bool:
    return bool(other / times < one < other * times)
