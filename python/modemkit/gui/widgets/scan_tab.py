"""Sweeping a range, and what was found in it."""

import numpy as np
import pyqtgraph as pg
from PyQt5.QtWidgets import QLineEdit, QProgressBar, QWidget

from ...flows.scan import ScanSettings
from ...parsing import parse_hz
from ...survey.scanner.signals import USUAL_THRESHOLD_DB
from ...units import format_hz
from ..controls.desk import Desk
from .fields import Slider, parsed, refusing
from .lists import Choices
from .plots import ClickableView, FrequencyAxis, plain_plot
from .theme import ACCENT, DEEP, button, column, field, row

_MOST_ROWS = 500  # the strongest are listed


class ScanTab(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self._scanner = desk, desk.scanner
        self.low, self.high = QLineEdit(), QLineEdit()
        self.threshold = Slider(3, 40, 1, "dB")
        self.threshold.set_value(USUAL_THRESHOLD_DB)
        self.start = button("Scan", refusing(self._start), "main")
        self.stop = button("Stop", desk.scanner.stop, "stop")
        self._progress, self._curve = QProgressBar(), pg.PlotCurveItem(pen=ACCENT)
        self._plot = plain_plot(ClickableView(), {"bottom": FrequencyAxis(70)})
        self._plot.setMouseEnabled(False, False)
        self._plot.addItem(self._curve)
        self._plot.vb.clicked.connect(desk.click)
        picture = pg.PlotWidget(background=DEEP, plotItem=self._plot)
        picture.setFixedHeight(110)
        self.results = Choices(
            "What a scan finds is listed here.", "Frequency", "Width", "Level", "SNR"
        )
        self.results.chosen.connect(lambda found: desk.click(found.freq))
        form = field("From", self.low), field("To", self.high)
        threshold = field("Threshold", self.threshold, "Of a signal over the noise")
        buttons = row(self.start, self.stop)
        self.setLayout(
            column(*form, threshold, buttons, self._progress, picture, (self.results, 1), margin=8)
        )
        desk.scanner.changed.connect(self._show)
        desk.source.opened.connect(self._suggest)
        self._show()

    def refresh(self) -> None:
        session, summary = self._scanner.scan, self._scanner.summary
        self._progress.setValue(round(100 * session.scan.progress) if session else 0)
        sweep = f"Sweep {summary.sweeps + 1}, " if session else ""
        self._progress.setFormat(
            f"{sweep}{len(summary.sightings)} found" if session or summary.sweeps else ""
        )

    def _suggest(self) -> None:
        is_radio = self._desk.source.input and self._desk.source.input.can_be_tuned
        for entry, example in ((self.low, "87.5M"), (self.high, "108M")):
            entry.setPlaceholderText(f"such as {example}" if is_radio else "the source's edge")

    def _start(self) -> None:
        ends = parsed(self.low, parse_hz, "From"), parsed(self.high, parse_hz, "To")
        self._scanner.start(
            ScanSettings(*ends, threshold=self.threshold.value() or USUAL_THRESHOLD_DB)
        )

    def _show(self) -> None:
        summary = self._scanner.summary
        self.start.setEnabled(not self._scanner.scan)
        self.stop.setEnabled(bool(self._scanner.scan))
        found = sorted((each.found for each in summary.sightings), key=lambda each: -each.snr)
        self.results.show_rows(
            (
                each,
                [
                    format_hz(round(each.freq, -2)),
                    format_hz(float(f"{each.width:.2g}")),
                    f"{each.level:.0f} dB",
                    f"{each.snr:.0f} dB",
                ],
            )
            for each in sorted(found[:_MOST_ROWS], key=lambda each: each.freq)
        )
        self._plot.setVisible(bool(summary.latest))
        if sweep := summary.latest:
            ends, levels = sweep.frequencies[[0, -1]], summary.rows[-1].astype(float)
            self._curve.setData(np.linspace(ends[0], ends[1], len(levels)), levels)
            self._plot.setRange(xRange=ends, yRange=(levels.min() - 3, levels.max() + 3), padding=0)
        self.refresh()
