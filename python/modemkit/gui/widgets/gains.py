"""A radio's gain stages."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PyQt5.QtWidgets import QCheckBox, QWidget

from ...io.radios.profiles import Stage
from ...io.radios.radio import Radio
from ..controls.source import SourceControl
from .fields import Slider
from .theme import Form, column, heading


def gain_field(stage: Stage, gain: float | None, on_change: Callable[[float], object]) -> QWidget:
    if stage.step == stage.most:
        box = QCheckBox(f"Amplifier, {stage.most:g} dB", checked=bool(gain))
        box.toggled.connect(lambda on: on_change(stage.most * on))
        return box
    slider = Slider(stage.least, stage.most, stage.step, "")
    slider.set_value(gain)
    slider.changed.connect(on_change)
    return slider


class GainForm(QWidget):
    """Those of the radio that is receiving, and its AGC."""

    def __init__(self, source: SourceControl) -> None:
        super().__init__(visible=False)
        self._source, self._form = source, Form()
        self._radio: Radio | None = None
        self.agc = QCheckBox("Automatic gain")
        self.agc.clicked.connect(partial(source.set_gain, None))
        self.stages: dict[str, Any] = {}
        self.setLayout(column(heading("Gain"), self._form, self.agc))
        source.changed.connect(self._show)

    def _show(self) -> None:
        radio = self._source.radio
        self.setVisible(bool(radio and radio.stages))
        if radio and radio is not self._radio:
            self._form.clear()
            self.stages = {}
            for stage in radio.stages:
                on_change = partial(self._source.set_gain, stage.name)
                self.stages[stage.name] = gain_field(stage, radio.gains.get(stage.name), on_change)
                self._form.add(stage.name, self.stages[stage.name])
        if radio:
            self.agc.setVisible(radio.device.profile.has_agc)
            self.agc.setChecked(bool(radio.agc))
        self._radio = radio
