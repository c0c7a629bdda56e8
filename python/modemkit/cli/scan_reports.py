"""What `modemkit scan` writes: the list of signals, rtl_power's CSV and the picture."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import zip_longest
from typing import Any

import numpy as np

from ..io.event_formats import JsonFormat, one_line
from ..survey.scanner.summary import Summary
from ..survey.scanner.sweeper import Sweep, spot
from ..units import format_hz

Identities = Sequence[Mapping[str, Any]]  # for the first signals: `mode`, and what else is known

_BINS_A_LINE = 256  # readers add up the rounded step, so long lines would drift
_MOST_LABELS = 30


def table(summary: Summary, identities: Identities = ()) -> str:
    if not summary.sightings:
        return ""
    is_repeated = summary.sweeps > 1
    heading = f"{'frequency (Hz)':>14}  {'width (Hz)':>10}  {'level (dBFS)':>12}  {'SNR (dB)':>8}"
    lines = [heading + "  seen" * is_repeated + "  identity" * bool(identities)]
    for sighting, identity in zip_longest(summary.sightings, identities):
        found = sighting.found
        line = f"{found.freq:14.0f}  {found.width:10.0f}  {found.level:12.1f}  {found.snr:8.1f}"
        if is_repeated:
            line += f"  {sighting.sweeps / summary.sweeps:4.0%}"
        lines.append(f"{line}  {_label(identity)}" if identity else line)
    return "\n".join(lines) + "\n"


def json_lines(summary: Summary, identities: Identities = ()) -> str:
    lines = []
    for sighting, identity in zip_longest(summary.sightings, identities):
        event = spot(sighting.found, sighting.first_time, seen=sighting.sweeps / summary.sweeps)
        event = replace(event, fields={**event.fields, **(identity or {})})
        lines.append(JsonFormat().format(event))
    return "".join(lines)


def _label(identity: Mapping[str, Any]) -> str:
    words = identity.get("variant", identity["mode"]), identity.get("call"), identity.get("name")
    return one_line(" ".join(filter(None, words)))


def rtl_power_lines(sweep: Sweep, began: datetime) -> str:
    """Date, time, lowest and highest Hz, step, samples, and the levels. A sweep has one time."""
    stamp = (began + timedelta(seconds=sweep.time)).strftime("%Y-%m-%d, %H:%M:%S")
    lines = []
    for first in range(0, len(sweep.levels), _BINS_A_LINE):
        levels = sweep.levels[first : first + _BINS_A_LINE].tolist()
        low, high = (sweep.start + sweep.bin_hz * bin for bin in (first, first + len(levels)))
        head = f"{stamp}, {low:.0f}, {high:.0f}, {sweep.bin_hz:.2f}, {sweep.samples}"
        lines.append(", ".join([head, *(f"{level:.2f}" for level in levels)]) + "\n")
    return "".join(lines)


def picture(summary: Summary, title: str, identities: Identities = ()) -> bytes:
    """A PNG of the highest level at each frequency and, for several sweeps, a heat map."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import EngFormatter

    is_repeated = summary.sweeps > 1
    figure = Figure(figsize=(12, 7 if is_repeated else 4.5), layout="constrained")
    panels = figure.subplots(1 + is_repeated, sharex=True, squeeze=False)[:, 0]
    panels[0].set(ylabel="Level (dBFS)")
    panels[0].grid(alpha=0.3)
    if sweep := summary.latest:
        rows, (low, high) = np.array(summary.rows), sweep.frequencies[[0, -1]]
        title = f"{title}, in bins of {format_hz(round(sweep.bin_hz, 1))}"
        panels[0].plot(np.linspace(low, high, rows.shape[1]), rows.max(axis=0), linewidth=0.8)
        panels[0].margins(x=0, y=0.15)
        _mark_signals(panels[0], summary, identities, rows.max(axis=0), (low, high))
        if is_repeated:
            seconds = sweep.time * summary.sweeps / (summary.sweeps - 1)
            shading = {"vmin": np.quantile(rows, 0.1), "extent": (low, high, seconds, 0)}
            image = panels[1].imshow(rows, aspect="auto", interpolation="antialiased", **shading)
            panels[1].set(ylabel="Time (s)")
            figure.colorbar(image, label="dBFS", location="bottom", aspect=60)
    panels[0].set_title(one_line(title), parse_math=False)
    panels[-1].xaxis.set_major_formatter(EngFormatter("Hz"))
    figure.savefig(stored := io.BytesIO(), format="png", dpi=100)
    return stored.getvalue()


def _mark_signals(
    panel: Any, summary: Summary, identities: Identities, peaks: Any, ends: tuple[float, float]
) -> None:
    named = zip_longest(summary.sightings, identities)
    for sighting, identity in sorted(named, key=lambda pair: -pair[0].found.level)[:_MOST_LABELS]:
        found = sighting.found
        first, last = np.interp([found.low, found.high], ends, [0, len(peaks) - 1]).astype(int)
        place = found.freq, peaks[first : last + 2].max() + 1
        panel.plot(*place, "v", color="tab:red", markersize=4)
        if identity:
            style = {"ha": "center", "fontsize": 7, "parse_math": False}
            panel.annotate(_label(identity), place, (0, 5), textcoords="offset points", **style)
