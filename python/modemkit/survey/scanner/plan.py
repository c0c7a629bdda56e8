"""Where to tune, and which bins to keep from each tuning."""

import math
from dataclasses import dataclass

from ...errors import RefusalError, require_range, require_rate
from ...units import format_hz

_USUAL_BINS = 2048  # across the range, where no resolution is asked for
_MOST_BINS = 1 << 22
_SMALLEST_FFT, _LARGEST_FFT = 64, 1 << 18
_FLAT_SHARE = 0.425  # of the rate, either side of the centre: a recording's filter spoils the rest


@dataclass(frozen=True)
class Piece:
    """`count` bins of the sweep from `first` on, which begin `offset` bins from the centre."""

    first: int
    offset: int
    count: int


@dataclass(frozen=True)
class Tuning:
    centre: float
    pieces: tuple[Piece, ...]


@dataclass(frozen=True)
class Plan:
    samp_rate: float
    fft_size: int
    start: float  # Hz, the middle of the first bin
    bins: int
    tunings: tuple[Tuning, ...]

    @property
    def bin_hz(self) -> float:
        return self.samp_rate / self.fft_size


def plan_sweep(
    samp_rate: float, low: float, high: float, resolution: float = 0, passband: float = 0
) -> Plan:
    """For a radio. Only what lies 1/8 to 3/8 of the rate from its centre is kept.

    The range is cut into quarters of the rate. Tuned to the middle of one, the radio sees the two
    on either side, well clear of its centre spike and of its filter's edges. The quarters
    are narrower if three of them do not fit in the `passband` of an IF filter.
    """
    size = _fft_size(samp_rate, low, high, resolution)
    bin_hz, quarter = samp_rate / size, size // 4
    if passband:
        require_range("passband", passband, samp_rate / 8, math.inf, "Hz")
        quarter = min(quarter, 2 * math.floor(min(passband, samp_rate) / 6 / bin_hz))
    bins = math.ceil((high - low) / bin_hz) + 1
    viewed_from: dict[int, list[Piece]] = {}
    for index, first in enumerate(range(0, bins, quarter)):
        # The last quarters are seen from below, since the radio may tune no higher.
        has_room_above = first + 1.5 * quarter < bins
        viewpoint = index + 1 if index % 4 < 2 and has_room_above else index - 1
        offset = (index - viewpoint) * quarter - quarter // 2
        viewed_from.setdefault(viewpoint, []).append(
            Piece(first, offset, min(quarter, bins - first))
        )
    tunings = (
        Tuning(low + (viewpoint + 0.5) * quarter * bin_hz, tuple(pieces))
        for viewpoint, pieces in sorted(viewed_from.items())
    )
    return Plan(samp_rate, size, low, bins, tuple(tunings))


def plan_fixed(
    samp_rate: float,
    centre: float,
    low: float | None = None,
    high: float | None = None,
    resolution: float = 0,
) -> Plan:
    """For a stream that cannot be tuned. The range is cut down to what the stream holds."""
    lowest, highest = (centre + side * _FLAT_SHARE * samp_rate for side in (-1, 1))
    if (low is not None and low >= highest) or (high is not None and high <= lowest):
        raise RefusalError(
            f"The stream holds only {format_hz(lowest)} to {format_hz(highest)}; "
            "choose a range within that, or check its centre frequency."
        )
    low = lowest if low is None else max(low, lowest)
    high = highest if high is None else min(high, highest)
    size = _fft_size(samp_rate, low, high, resolution)
    bin_hz = samp_rate / size
    first, last = math.floor((low - centre) / bin_hz), math.ceil((high - centre) / bin_hz)
    piece = Piece(0, first, last - first + 1)
    return Plan(samp_rate, size, centre + first * bin_hz, piece.count, (Tuning(centre, (piece,)),))


def _fft_size(samp_rate: float, low: float, high: float, resolution: float) -> int:
    require_rate(samp_rate)
    if not -math.inf < low < high < math.inf:
        raise RefusalError(
            f"The range must go upwards, not from {format_hz(low)} to {format_hz(high)}."
        )
    finest = max(samp_rate / _LARGEST_FFT, 2 * (high - low) / _MOST_BINS)
    if resolution:
        require_range("resolution", resolution, math.ceil(finest), math.inf, "Hz")
    wanted = resolution or max((high - low) / _USUAL_BINS, finest)
    return max(_SMALLEST_FFT, 1 << max(0, math.ceil(math.log2(samp_rate / wanted))))
