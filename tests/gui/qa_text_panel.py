"""The text panel, for users' own flowgraphs."""

import numpy as np
import pytest
from gnuradio import modemkit
from gnuradio.modemkit.blocks.endpoints import array_source
from gnuradio.modemkit.blocks.pdus import Decoder
from gnuradio.modemkit.events import Event, Kind
from gnuradio.modemkit.gui.widgets.text_view import TextView
from gnuradio.modemkit.gui.widgets.transcript import Transcript
from PyQt5 import sip
from PyQt5.QtCore import Qt
from PyQt5.QtTest import QTest
from support.analyzer import until


@pytest.fixture
def show(application):
    """Puts events through a panel of three lines, and gives the text that it then shows."""
    panel = modemkit.text_panel("Title", lines=3)

    def run(*events):
        graph, decoder = modemkit.Flowgraph(), Decoder(np.float32)
        status = Event("psk31", Kind.STATUS, 9, fields={"sync": True})
        decoder.process = lambda items: decoder.publish([*events, status])
        graph.connect(array_source(np.zeros(1, np.float32)), decoder)
        graph.msg_connect((decoder, "events"), (panel, "events"))
        graph.run()
        until(lambda: panel.qwidget().status.text() == "sync")
        return panel.qwidget().text.toPlainText()

    yield run
    sip.delete(panel.qwidget())


def text(characters, erase=0):
    return Event("psk31", Kind.TEXT, 0, text=characters, fields={"erase": erase})


def test_it_shows_plain_text_and_obeys_backspace_within_a_line(show):
    events = text("<i>one</i>\x07\ntwp"), text("o", erase=1), text("\nx"), text("three", erase=9)
    assert show(*events) == "<i>one</i><0x07>\ntwo\nthree"


def test_text_with_no_line_ends_takes_bounded_room(show):
    assert 4000 < len(show(*[text("x" * 500)] * 40)) < 8000


def test_the_text_is_followed_in_a_view_that_shrinks_but_not_once_it_is_scrolled_back(application):
    view = TextView()
    bar = view.verticalScrollBar()
    view.show()
    view.add(text("line\n" * 100))
    view.resize(view.width(), view.height() // 2)
    view.add(text("more\n"))
    assert bar.value() == bar.maximum() > 0
    QTest.keyClick(bar, Qt.Key_Home)
    view.add(text("more\n"))
    assert bar.value() == 0
    QTest.keyClick(bar, Qt.Key_End)
    view.add(text("more\n"))
    assert bar.value() == bar.maximum()
    sip.delete(view)


def test_doubtful_text_is_dimmed_and_late_text_goes_before_an_over(application):
    view = Transcript()
    for character, confidence in (("a", 1), ("b", 0.8), ("c", 0.3)):
        view.add(Event("morse", Kind.TEXT, 0, text=character, fields={"confidence": confidence}))
    for piece in "\nxy\b":
        view.add_sent(piece)
    view.add(text(" k"), is_late=True)
    view.add_sent("z")
    view.add(text("\nr", erase=2))
    assert view.toPlainText() == "abc k\nxz\nr"
    cursor, opacities = view.textCursor(), []
    for position in (1, 2, 3):
        cursor.setPosition(position)
        opacities.append(cursor.charFormat().foreground().color().alphaF())
    assert 1 == opacities[0] > opacities[1] > opacities[2]
    view.clear()
    view.start_section("Title")
    for sent, late in ("xa", "yb"):
        view.add_sent(sent)
        view.add(text(late), is_late=True)
    assert view.toPlainText() == "Title\nab\nxy"
    sip.delete(view)


def test_a_style_lists_status_or_sorts_stations(application):
    events = text("CQ\n"), Event("cohpsk", Kind.STATUS, 61, fields={"sync": True})
    for style, shown in (("status", "CQ\n1:01  sync\n"), ("stations", " psk31           CQ\n")):
        panel = modemkit.text_panel(style=style).qwidget()
        for event in events:
            panel.arrived.emit(event)
        until(panel.status.text)
        assert panel.text.toPlainText().endswith(shown)
        sip.delete(panel)
