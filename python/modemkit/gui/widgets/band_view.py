"""The panorama with its buttons, joined to the controls."""

from PyQt5.QtWidgets import QWidget

from ..controls.desk import Desk
from ..sessions.simulated_band import NARROW
from ..spectra import Frames
from .panorama import Panorama
from .theme import AMBER, GREEN, TEXT, button, column, heading, label, row, switch

_REACH_PIXELS = 6  # by which a click may miss
_SIGNAL_ZOOM, _LEAST_ZOOM_HZ = 4, 3000  # widths of the signal across the view


class BandView(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self.panorama = desk, Panorama()
        self._frames: Frames | None = None
        self._transmit_hz: float | None = None
        self.peak_hold = switch("Peak hold", self._hold_peaks, "small")
        self.skimmer = switch(
            "Skimmer", desk.skimmer.switch, "small", "Find and label every station"
        )
        self.whole = button("Whole band", self.panorama.zoom_out, "small")
        self.closer = button("Zoom to signal", self._zoom_to_signal, "small")
        hint = label("   Click to tune, scroll to zoom, drag to pan", "hint")
        hint.setMinimumWidth(1)
        bar = row(
            heading("Spectrum"), hint, None, self.skimmer, self.peak_hold, self.closer, self.whole
        )
        self.setLayout(column(bar, (self.panorama, 1)))

        self.panorama.clicked.connect(
            lambda hz: desk.click(hz, _REACH_PIXELS * self.panorama.hz_a_pixel)
        )
        self.panorama.dragged.connect(lambda hz: desk.receiver.aim_at(hz, afresh=False))
        self.panorama.labels.chosen.connect(desk.visit)
        desk.source.opened.connect(self._show_stream)
        desk.source.recentred.connect(lambda: self._show_stream(False))
        desk.receiver.tuned.connect(self._show_tuning)
        desk.receiver.moved.connect(self._show_marks)
        desk.receiver.rig_changed.connect(self._show_axis)
        for signal in (desk.skimmer.changed, desk.bookmarks_changed):
            signal.connect(self._show_stations)
        for signal in (desk.source.changed, desk.scanner.changed):
            signal.connect(self._show_notice)
        self._hold_peaks(desk.preferences.peak_hold)

    def draw(self, seconds: float) -> None:
        frames = None if self._desk.scanner.is_moving_the_radio else self._frames
        self.panorama.draw(frames.next(seconds, self.panorama.span) if frames else None)

    def mark_transmitter(self, hz: float | None) -> None:
        """Where it sends, on the scale of `ReceiverControl.frequency`. None takes the mark away."""
        self._transmit_hz = hz
        self._show_marks()

    def _show_stream(self, is_new: bool) -> None:
        stream = self._desk.source.input
        assert stream
        self._frames = Frames(stream.hub, stream.signal.rate)
        self.panorama.show_stream(stream.signal, keeps_zoom=not is_new)
        if is_new and self._desk.simulated:
            self.panorama.zoom(NARROW.centre or 0, 0.85 * NARROW.rate)
        elif is_new and not stream.signal.is_iq:
            self.panorama.zoom(2000, 4000)
        self._show_axis()
        self._show_tuning()
        self._show_marks()

    def _show_axis(self) -> None:
        """The audio of a rig in AM or FM keeps its own frequencies."""
        receiver, stream = self._desk.receiver, self._desk.source.input
        centre = stream.centre if stream else 0
        start = receiver.radio_frequency(centre)
        sense = round(receiver.radio_frequency(centre + 1) - start)
        self.panorama.axis.set_centre(start if sense else 0, sense or 1)

    def _show_marks(self) -> None:
        receiver = self._desk.receiver
        has_place = receiver.is_iq or receiver.tuning.mode.has_sideband
        self.panorama.show_marks(receiver.frequency if has_place else None, self._transmit_hz)

    def _show_tuning(self) -> None:
        tuning = self._desk.receiver.tuning
        band: tuple[float, float] | None = tuning.band
        if not self._desk.receiver.is_iq:
            band = (max(0, tuning.band[0]), tuning.band[1]) if tuning.mode.has_sideband else None
        self.panorama.show_tuning(band, tuning.freq)
        self._show_stations()

    def _show_stations(self) -> None:
        desk, tuning = self._desk, self._desk.receiver.tuning
        kinds = (desk.stations, GREEN if desk.skimmer.is_on else TEXT), (desk.bookmarks, AMBER)
        marked = [(station, colour) for stations, colour in kinds for station in stations]
        middle, reach = tuning.middle, min(tuning.width, 1000) / 2
        tuned = (
            s for s, _ in marked if s.tuning.mode is tuning.mode and abs(s.middle - middle) < reach
        )
        self.panorama.show_stations(marked, next(tuned, None))
        self.skimmer.setChecked(desk.skimmer.is_on)

    def _show_notice(self) -> None:
        is_scanning = self._desk.scanner.is_moving_the_radio
        self.panorama.show_notice("Scanning…" if is_scanning else self._desk.source.state)

    def _hold_peaks(self, on: bool) -> None:
        self._desk.preferences.peak_hold = on
        self.peak_hold.setChecked(on)
        self.panorama.hold_peaks(on)

    def _zoom_to_signal(self) -> None:
        tuning = self._desk.receiver.tuning
        self.panorama.zoom(tuning.middle, max(_SIGNAL_ZOOM * tuning.width, _LEAST_ZOOM_HZ))
