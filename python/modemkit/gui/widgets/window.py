"""The analyzer's window."""

import time
from dataclasses import replace

from PyQt5.QtCore import QByteArray, Qt, QTimer
from PyQt5.QtGui import QCloseEvent, QKeySequence
from PyQt5.QtWidgets import QFrame, QScrollArea, QShortcut, QSplitter, QTabWidget, QWidget

from ...io import sound_card
from ...io.signals import Hints
from ...modes import mode_named
from ..controls.desk import Desk
from .band_view import BandView
from .banner import Banner
from .bookmarks_tab import BookmarksTab
from .contact_bar import ContactBar
from .decoded import StatusLine, TextPane
from .receive_tab import ReceiveTab
from .scan_tab import ScanTab
from .scopes import Scopes
from .source_tab import SourceTab
from .theme import column, row
from .top_bar import TopBar
from .transmit_tab import TransmitTab

FRAME_MS, _SLOW_MS = 40, 125  # between spectra, and between updates of all else that moves
_TITLE = "Modemkit analyzer"


class Window(QWidget):
    def __init__(self) -> None:
        super().__init__(windowTitle=_TITLE)
        self.banner = Banner()  # first, for what loading the settings has to say
        self.desk = desk = Desk()
        self.top, self.band, self.status = TopBar(desk), BandView(desk), StatusLine(desk)
        self.decoded, self.scopes = TextPane(desk), Scopes(desk.receiver)
        self.contact = ContactBar(desk)
        self.receive, self.source = ReceiveTab(desk), SourceTab(desk)
        self.transmit, self.scan = TransmitTab(desk), ScanTab(desk)
        self.bookmarks, self.tabs = BookmarksTab(desk), QTabWidget(usesScrollButtons=False)
        self._lay_out()
        self.banner.float_over(self.band.panorama)
        # In a dialog too, which Esc closes only while nothing is being sent.
        self._escape = QShortcut(Qt.Key_Escape, self, desk.transmitter.stop)
        self._escape.setContext(Qt.ApplicationShortcut)
        QShortcut(QKeySequence("Ctrl+Q"), self, self.close)
        QShortcut(QKeySequence("Ctrl+L"), self, self._go_to_dial)
        desk.source.changed.connect(self._offer_sources)
        desk.transmitter.changed.connect(self._show_sending)
        self._show_sending()
        self.source.station.clicked.connect(self.contact.station.show)
        self.decoded.text.word_clicked.connect(self.contact.take_word)
        for signal in (desk.reply.changed, desk.source.changed):
            signal.connect(self._mark_transmitter)
        self._last_frame = time.monotonic()
        self._timers = [
            QTimer(self, interval=FRAME_MS, timerType=Qt.PreciseTimer, timeout=self._draw),
            QTimer(self, interval=_SLOW_MS, timeout=self._refresh),
        ]

    def open(self, spec: str, hints: Hints, mode: str | None = None) -> None:
        """The transceiver of `hints` takes the place of the one that is remembered."""
        preferences = self.desk.preferences
        preferences.transceiver = replace(preferences.transceiver, **hints.transceiver)
        hints = replace(hints, transceiver={})
        if spec == sound_card.PREFIX:
            spec += preferences.transceiver.input
        if mode:
            self.desk.receiver.set_mode(mode_named(mode))
        self.source.show_source(spec, hints)
        self.desk.source.open(spec, hints)
        self.desk.speaker.switch(True)
        for timer in self._timers:
            timer.start()

    def show_tab(self, tab: QWidget) -> None:
        pages = map(self.tabs.widget, range(self.tabs.count()))
        self.tabs.setCurrentWidget(next(page for page in pages if page.widget() is tab))

    def closeEvent(self, event: QCloseEvent) -> None:
        for timer in self._timers:
            timer.stop()
        self.desk.preferences.geometry = bytes(self.saveGeometry().toBase64()).decode()
        self.banner.stop_listening()
        self.desk.close()

    def _lay_out(self) -> None:
        tabs = self.receive, self.source, self.transmit, self.scan, self.bookmarks
        for name, tab in zip(
            ("Receive", "Source", "Transmit", "Scan", "Bookmarks"), tabs, strict=True
        ):
            scroller = QScrollArea(widgetResizable=True, frameShape=QFrame.NoFrame)
            scroller.setWidget(tab)
            self.tabs.addTab(scroller, name)
        self.tabs.setFixedWidth(max(340, self.tabs.tabBar().sizeHint().width()))
        below = _split(Qt.Horizontal, (self.decoded, 550), (self.scopes, 360))
        main = _split(Qt.Vertical, (self.band, 440), (below, 176))
        main.setStretchFactor(0, 1)  # the text keeps its height when the contact's bar comes
        left = column(self.top, (main, 1), self.contact, self.status)
        self.setLayout(row((left, 1), self.tabs, margin=8))
        self.resize(1280, 720)
        self.restoreGeometry(
            QByteArray.fromBase64(self.desk.preferences.geometry.encode(errors="replace"))
        )
        self.band.panorama.setFocus()

    def _show_sending(self) -> None:
        transmitter = self.desk.transmitter
        self.setWindowTitle("ON AIR: " * transmitter.is_on_air + _TITLE)
        self._escape.setEnabled(transmitter.transmission is not None)

    def _mark_transmitter(self) -> None:
        desk = self.desk
        self.band.mark_transmitter(desk.reply.frequency if desk.transmitter.has_outlet else None)

    def _go_to_dial(self) -> None:
        self.top.dial.setFocus()
        self.top.dial.selectAll()

    def _offer_sources(self) -> None:
        if not (self.desk.source.input or self.desk.source.opening):
            self.show_tab(self.source)

    def _draw(self) -> None:
        earlier, self._last_frame = self._last_frame, time.monotonic()
        if not self.isMinimized():
            self.band.draw(self._last_frame - earlier)

    def _refresh(self) -> None:
        if not self.isMinimized():
            for part in (self.scopes, self.top.transport, self.receive, self.transmit, self.scan):
                part.refresh()
            self.contact.refresh()


def _split(direction: Qt.Orientation, *parts: tuple[QWidget, int]) -> QSplitter:
    splitter = QSplitter(direction, childrenCollapsible=False, handleWidth=8)
    for widget, _ in parts:
        splitter.addWidget(widget)
    splitter.setSizes([size for _, size in parts])
    return splitter
