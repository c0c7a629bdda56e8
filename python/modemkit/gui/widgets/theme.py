"""Colours, and the small pieces that every panel is made of."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

from PyQt5.QtCore import Qt
from PyQt5.QtGui import QColor, QFont, QFontDatabase, QPalette
from PyQt5.QtWidgets import (
    QApplication,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

DEEP, WINDOW, RAISED, LINE, CHOSEN = "#0b0f16", "#151b25", "#232c3a", "#334053", "#17587d"
TEXT, MUTED, FAINT = "#e3e9f2", "#93a1b5", "#5b687b"
ACCENT, AMBER, GREEN, RED = "#4cc2ff", "#ffc14d", "#5ad48b", "#e5383b"
SENT = "#ffa657"  # text, beside the TEXT that was received

_STYLE = f"""
QPushButton {{
    background: {RAISED}; border: 1px solid {LINE}; border-radius: 4px; padding: 4px 9px }}
QPushButton:hover, QPushButton:focus {{ border-color: {ACCENT} }}
QPushButton:checked, QPushButton:pressed {{ background: {CHOSEN}; border-color: {ACCENT} }}
QPushButton:disabled {{ background: {WINDOW}; border-color: {RAISED}; color: {FAINT} }}
QPushButton[role~=small] {{ padding: 2px 8px }}
QPushButton[role=mode] {{ padding: 5px 0 }}
QPushButton[role=main] {{ padding: 7px 9px; font-weight: bold }}
QPushButton[role=main]:enabled {{ background: {CHOSEN}; border-color: {ACCENT} }}
QPushButton[role~=alarm]:checked, QPushButton[role=stop]:enabled, QPushButton[role=talk]:pressed {{
    background: {RED}; border-color: {RED}; color: white }}
QPushButton[role=stop], QPushButton[role=talk] {{ padding: 7px 9px; font-weight: bold }}
QLineEdit, QPlainTextEdit, QTreeWidget {{
    background: {DEEP}; border: 1px solid {LINE}; border-radius: 4px; padding: 3px }}
QComboBox {{ background: {RAISED}; border: 1px solid {LINE}; border-radius: 4px; padding: 3px 6px }}
QComboBox:editable {{ background: {DEEP} }}
QComboBox::drop-down {{ border: 0; width: 20px }}
QComboBox::down-arrow {{ image: url("{Path(__file__).with_name("arrow.xpm")}") }}
QComboBox:focus, QLineEdit:focus {{ border-color: {ACCENT} }}
QLineEdit:disabled {{ border-color: {RAISED}; color: {FAINT} }}
QLineEdit[role=dial]:enabled {{ color: {AMBER} }}
QSplitter::handle {{ background: {WINDOW} }}
QTreeWidget::item {{ padding: 1px 6px 1px 0 }}
QHeaderView::section {{ background: {DEEP}; color: {MUTED}; border: 0; padding: 2px 4px }}
QTabWidget::pane {{ border: 0; border-top: 1px solid {LINE} }}
QTabBar::tab {{ color: {MUTED}; padding: 7px 6px; border-bottom: 2px solid transparent }}
QTabBar::tab:selected {{ color: {TEXT}; border-bottom-color: {ACCENT} }}
QSlider::groove:horizontal {{ height: 4px; background: {LINE}; border-radius: 2px }}
QSlider::sub-page:horizontal:enabled {{ background: {ACCENT}; border-radius: 2px }}
QSlider::handle:horizontal {{ width: 12px; margin: -5px 0; border-radius: 6px; background: {TEXT} }}
QSlider::handle:horizontal:disabled {{ background: {FAINT} }}
QCheckBox::indicator {{
    width: 12px; height: 12px; border: 1px solid {FAINT}; border-radius: 3px; background: {DEEP} }}
QCheckBox::indicator:checked {{ background: {ACCENT}; border-color: {ACCENT} }}
QProgressBar {{ background: {DEEP}; border: 0; border-radius: 4px; text-align: center }}
QProgressBar::chunk {{ background: {CHOSEN}; border-radius: 3px }}
QLabel[role=heading] {{ color: {MUTED}; font-weight: bold; font-size: 8pt; padding: 4px 0 2px }}
QLabel[role=note] {{ color: {MUTED} }}
QLabel[role=hint] {{ color: {FAINT} }}
QLabel[role=large] {{ color: {AMBER} }}
QLabel[role=badge] {{
    background: {AMBER}; color: {DEEP}; font-weight: bold; border-radius: 4px; padding: 2px 7px }}
QLabel[role=on-air] {{
    background: {RED}; color: white; font: bold 16pt; border-radius: 4px; padding: 2px 18px }}
QFrame[role=card] {{ background: {RAISED}; border-radius: 4px }}
QFrame[role=trouble] {{ background: #5c2a1c; border-radius: 4px }}
"""


def apply_theme(application: QApplication) -> None:
    application.setStyle("Fusion")
    palette = QPalette(QColor(RAISED), QColor(WINDOW))
    for colour, roles in (
        (TEXT, (QPalette.WindowText, QPalette.Text, QPalette.ButtonText, QPalette.HighlightedText)),
        (DEEP, (QPalette.Base,)),
        (CHOSEN, (QPalette.Highlight,)),
        (FAINT, (QPalette.PlaceholderText,)),
    ):
        for role in roles:
            palette.setColor(role, QColor(colour))
            palette.setColor(QPalette.Disabled, role, QColor(FAINT if colour == TEXT else colour))
    application.setPalette(palette)
    application.setStyleSheet(_STYLE)


def fixed_font(points: int) -> QFont:
    font = QFontDatabase.systemFont(QFontDatabase.FixedFont)
    font.setPointSize(points)
    return font


def label(text: str = "", role: str = "", wraps: bool = False) -> QLabel:
    """Qt's labels take any text that looks like markup for it. This one never does."""
    widget = QLabel(text, textFormat=Qt.PlainText, wordWrap=wraps)
    widget.setProperty("role", role)
    return widget


def heading(text: str) -> QLabel:
    return label(text.upper(), "heading")


def button(
    text: str, action: Callable[[], object] | None, role: str = "", tip: str = ""
) -> QPushButton:
    widget = QPushButton(text, toolTip=tip, focusPolicy=Qt.TabFocus, autoDefault=False)
    widget.setProperty("role", role)
    if action:
        widget.clicked.connect(lambda: action())
    return widget


def switch(
    text: str, action: Callable[[bool], object], role: str = "", tip: str = ""
) -> QPushButton:
    """A button that stays down. Only the user's clicks call `action`."""
    widget = button(text, None, role, tip)
    widget.setCheckable(True)
    widget.clicked.connect(lambda: action(widget.isChecked()))
    return widget


Part: TypeAlias = QWidget | QLayout | tuple[QWidget | QLayout, int] | None


def row(*parts: Part, margin: int = 0) -> QHBoxLayout:
    """A part may come with its stretch. None is an empty space that stretches."""
    return _fill(QHBoxLayout(), parts, margin)


def column(*parts: Part, margin: int = 0) -> QVBoxLayout:
    return _fill(QVBoxLayout(), parts, margin)


def boxed(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


class Form(QFormLayout):
    """Rows that line up with those of every other form, unless it `is_compact`."""

    def __init__(self, is_compact: bool = False) -> None:
        super().__init__(fieldGrowthPolicy=QFormLayout.AllNonFixedFieldsGrow)
        self._is_compact = is_compact
        self.setContentsMargins(0, 0, 0, 0)
        self.setSpacing(6)

    def add(self, name: str, field: QWidget, tip: str = "") -> None:
        caption = label(name, "note")
        if self._is_compact:
            field.setFixedWidth(field.fontMetrics().horizontalAdvance("00000") + 16)
        else:
            caption.setMinimumWidth(caption.fontMetrics().horizontalAdvance("Farnsworth (WPM) "))
        caption.setBuddy(field)
        for widget in (caption, field):
            widget.setToolTip(tip)
        self.addRow(caption, field)

    def clear(self) -> None:
        while item := self.count() and self.takeAt(0):
            item.widget().hide()
            item.widget().deleteLater()  # it may be the one whose signal led here
        while self.rowCount():
            self.removeRow(0)


def field(name: str, widget: QWidget, tip: str = "") -> QWidget:
    """One row of a form, as a widget that can be hidden."""
    form = Form()
    form.add(name, widget, tip)
    return boxed(form)


def _fill(layout: QLayout, parts: tuple[Part, ...], margin: int) -> QLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(6)
    for part in parts:
        item, stretch = part if isinstance(part, tuple) else (part, 0)
        if item is None:
            layout.addStretch(1)
        else:
            (layout.addLayout if isinstance(item, QLayout) else layout.addWidget)(item, stretch)
    return layout
