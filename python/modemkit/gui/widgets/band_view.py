"""The panorama with its buttons, joined to the controls."""

import logging

from PyQt5.QtWidgets import QWidget

from ...modes import mode_named
from ...modes.entry import Mode
from ...units import format_hz
from ..controls.desk import Desk
from ..levels import AUDIO_SPAN, NoiseFloor, strongest_near
from ..sessions.simulated_band import NARROW
from ..spectra import Frames
from .panorama import Panorama
from .theme import AMBER, GREEN, TEXT, button, column, row, switch
from .waterfall_controls import WaterfallControls

log = logging.getLogger(__name__)

_REACH_PIXELS = 6  # by which a click may miss
_SIGNAL_ZOOM, _LEAST_ZOOM_HZ = 4, 1000  # widths of the signal across the view
_DEEPEST_NOISE_DB = 80  # under the strongest signal
_USUAL_SPEED, _KEYING_SPEED = 25, 50  # rows a second


class BandView(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self.panorama = desk, Panorama()
        self._frames: Frames | None = None
        self._noise = NoiseFloor(_DEEPEST_NOISE_DB)
        self._transmit_hz: float | None = None
        self.peak_hold = switch("Peak hold", self._hold_peaks, "small")
        self.skimmer = switch(
            "Skimmer", desk.skimmer.switch, "small", "Find and label every station"
        )
        self.whole = button("Whole band", self.panorama.zoom_out, "small")
        self.closer = button("Zoom to signal", self._zoom_to_signal, "small")
        self.controls = WaterfallControls(desk.preferences.waterfall)
        bar = row((self.controls, 9), None, self.skimmer, self.peak_hold, self.closer, self.whole)
        self.setLayout(column(bar, (self.panorama, 1)))

        self.panorama.clicked.connect(
            lambda hz: desk.click(hz, _REACH_PIXELS * self.panorama.hz_a_pixel)
        )
        self.panorama.dragged.connect(lambda hz: desk.receiver.aim_at(hz, afresh=False))
        self.panorama.pointed_at.connect(self._show_pointer)
        self.panorama.labels.chosen.connect(desk.visit)
        self.controls.changed.connect(self._show_colours)
        desk.source.opened.connect(self._show_stream)
        desk.source.recentred.connect(lambda: self._show_stream(False))
        desk.receiver.tuned.connect(self._show_tuning)
        desk.receiver.moved.connect(self._show_receiver)
        desk.receiver.rig_changed.connect(self._show_axis)
        for signal in (desk.skimmer.changed, desk.bookmarks_changed):
            signal.connect(self._show_stations)
        for signal in (desk.source.changed, desk.scanner.changed, desk.receiver.watch.changed):
            signal.connect(self._show_notice)
        self._hold_peaks(desk.preferences.peak_hold)
        self._show_colours()

    def draw(self, seconds: float) -> None:
        desk, panorama = self._desk, self.panorama
        if self._frames and desk.source.input and not desk.scanner.is_moving_the_radio:
            receiver, stream = desk.receiver, desk.source.input.signal
            speed = self.controls.speed.value or _speed_for(receiver.tuning.mode)
            if frame := self._frames.next(seconds, panorama.hz_a_pixel, speed):
                levels, rows = frame
                noise = self._noise.follow(levels, stream, panorama.span, receiver.signal_width)
                panorama.draw(levels, rows, noise)
        panorama.waterfall.catch_up()

    def mark_transmitter(self, hz: float | None) -> None:
        """Where it sends, on the scale of `ReceiverControl.frequency`. None takes the mark away."""
        self._transmit_hz = hz
        self._show_receiver()

    def _show_stream(self, is_new: bool) -> None:
        stream = self._desk.source.input
        assert stream
        self._frames = Frames(stream.hub, stream.signal.rate)
        self._noise = NoiseFloor(_DEEPEST_NOISE_DB)
        self.panorama.show_stream(stream.signal, keeps_zoom=not is_new)
        if is_new and self._desk.simulated:
            self.panorama.zoom(NARROW.centre or 0, 0.85 * NARROW.rate)
        elif is_new and not stream.signal.is_iq:
            self.panorama.zoom(sum(AUDIO_SPAN) / 2, AUDIO_SPAN[1] - AUDIO_SPAN[0])
        self._show_axis()
        self._show_tuning()
        self._show_receiver()

    def _show_axis(self) -> None:
        """The audio of a rig in AM or FM keeps its own frequencies."""
        receiver, stream = self._desk.receiver, self._desk.source.input
        centre = stream.centre if stream else 0
        start = receiver.radio_frequency(centre)
        sense = round(receiver.radio_frequency(centre + 1) - start)
        self.panorama.axis.set_centre(start if sense else 0, sense or 1)

    def _show_receiver(self) -> None:
        receiver = self._desk.receiver
        band = receiver.passband
        self.panorama.show_tuning(band, receiver.tuning.freq, receiver.frequency is None)
        self.panorama.show_marks(receiver.frequency if band else None, self._transmit_hz)

    def _show_tuning(self) -> None:
        receiver = self._desk.receiver
        if band := receiver.passband:
            self.panorama.bring_into_view(band, receiver.signal_width)
        self._show_stations()

    def _show_stations(self) -> None:
        desk, tuning = self._desk, self._desk.receiver.tuning
        kinds = (desk.stations, GREEN if desk.skimmer.is_on else TEXT), (desk.bookmarks, AMBER)
        marked = [(station, colour) for stations, colour in kinds for station in stations]
        middle, reach = desk.receiver.frequency or tuning.middle, min(tuning.signal_width, 1000) / 2
        tuned = (
            s for s, _ in marked if s.tuning.mode is tuning.mode and abs(s.middle - middle) < reach
        )
        self.panorama.show_stations(marked, next(tuned, None))
        self.skimmer.setChecked(desk.skimmer.is_on)

    def _show_notice(self) -> None:
        desk = self._desk
        notice = desk.source.state or desk.receiver.watch.trouble
        self.panorama.show_notice("Scanning…" if desk.scanner.is_moving_the_radio else notice)

    def _show_pointer(self, hz: float) -> None:
        receiver = self._desk.receiver
        text = format_hz(round(receiver.radio_frequency(hz)))
        is_tone = receiver.rig and not receiver.is_iq
        self.panorama.show_remark(f"{text}, heard at {hz:.0f} Hz" if is_tone else text)

    def _show_colours(self) -> None:
        self.panorama.waterfall.set_colours(self.controls.level.value, self.controls.range.value)

    def _hold_peaks(self, on: bool) -> None:
        self._desk.preferences.peak_hold = on
        self.peak_hold.setChecked(on)
        self.panorama.hold_peaks(on)

    def _zoom_to_signal(self) -> None:
        """While the receiver has found none, to the strongest where it is searching."""
        receiver, stream = self._desk.receiver, self._desk.source.input
        if not stream:
            return
        low, high = receiver.passband or AUDIO_SPAN
        middle, width = (low + high) / 2, min(receiver.signal_width, high - low)
        if receiver.frequency is None:
            search = middle - stream.centre, (high - low) / 2
            if (found := strongest_near(stream.hub, stream.signal, *search, width)) is None:
                log.info("There is no signal to zoom to.")
                return
            middle = stream.centre + found
        across = max(_SIGNAL_ZOOM * width, _LEAST_ZOOM_HZ)
        self.panorama.zoom(middle, across if receiver.is_iq else min(across, AUDIO_SPAN[1]))


def _speed_for(mode: Mode) -> int:
    """A keyed carrier is told from others by its dits, and any other signal by its shape."""
    sender = mode_named(mode.receiver.text_mode or mode.name).transmitter
    return _KEYING_SPEED if sender and sender.is_on_off else _USUAL_SPEED
