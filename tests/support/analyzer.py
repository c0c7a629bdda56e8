"""Using the analyzer's window as a person would."""

import time
from collections.abc import Callable

import numpy as np
from PyQt5.QtCore import QEventLoop, QPoint, QPointF, Qt, QTimer
from PyQt5.QtGui import QColor, QImage, QWheelEvent
from PyQt5.QtTest import QTest
from PyQt5.QtWidgets import QApplication, QWidget


def run_for(seconds: float) -> None:
    """Unlike QTest.qWait, this lets the flowgraphs' Python blocks run meanwhile."""
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec_()


def until(condition: Callable[[], object], seconds: float = 90) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        run_for(0.02)


def press(button: QWidget) -> None:
    assert button.isVisible() and button.isEnabled()
    QTest.mouseClick(button, Qt.LeftButton, pos=button.rect().center())


def enter(entry: QWidget, text: str) -> None:
    entry.selectAll()
    QTest.keyClick(entry, Qt.Key_Delete)
    QTest.keyClicks(entry, text)
    QTest.keyClick(entry, Qt.Key_Return)


def scroll(widget: QWidget, place: QPoint, notches: int) -> None:
    places = QPointF(place), QPointF(widget.mapToGlobal(place))
    turn = QPoint(), QPoint(0, 120 * notches), Qt.NoButton, Qt.NoModifier, 0, False
    QApplication.sendEvent(widget, QWheelEvent(*places, *turn))


def show_tab(window: QWidget, tab: QWidget) -> QWidget:
    window.show_tab(tab)
    return tab


def click_row(table: QWidget, row: int) -> None:
    table.scrollToItem(table.topLevelItem(row))
    place = table.visualItemRect(table.topLevelItem(row)).center()
    QTest.mouseClick(table.viewport(), Qt.LeftButton, pos=place)


def click_heading(table: QWidget, column: int) -> None:
    header = table.header()
    x = header.sectionViewportPosition(column) + header.sectionSize(column) // 2
    QTest.mouseClick(header.viewport(), Qt.LeftButton, pos=QPoint(x, header.height() // 2))


def rows(table: QWidget) -> list[list[str]]:
    items = map(table.topLevelItem, range(table.topLevelItemCount()))
    return [[item.text(n) for n in range(table.columnCount())] for item in items]


def click_waterfall(window: QWidget, hz: float) -> None:
    panorama = window.band.panorama
    x, view = hz - (window.desk.source.input.signal.centre or 0), panorama.waterfall_view
    assert panorama.span[0] < x < panorama.span[1]
    _click(panorama, view.mapViewToScene(QPointF(x, view.viewRect().center().y())))


def click_label(window: QWidget, name: str) -> None:
    labels = window.band.panorama.labels
    box = next(box for box, _, station, _ in labels.placed if station.name == name)
    _click(window.band.panorama, labels.mapToScene(box.center()))


def count_pixels(widget: QWidget, colour: str) -> int:
    picture = widget.grab().toImage().convertToFormat(QImage.Format_RGB32)
    pixels = np.frombuffer(picture.bits().asstring(picture.sizeInBytes()), np.uint32)
    return int(np.count_nonzero(pixels == QColor(colour).rgb()))


def labels_of(window: QWidget) -> list[str]:
    return [station.name for _, _, station, _ in window.band.panorama.labels.placed]


def text_of(window: QWidget) -> str:
    return window.decoded.text.toPlainText()


def message_of(window: QWidget) -> str:
    return window.banner.text.text() if window.banner.isVisible() else ""


def _click(view: QWidget, in_scene: QPointF) -> None:
    QTest.mouseClick(view.viewport(), Qt.LeftButton, pos=view.mapFromScene(in_scene))
