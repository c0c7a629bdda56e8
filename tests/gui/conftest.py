import gc
import os
import sys

import pytest
from gnuradio.modemkit.gui.application import start_qt
from gnuradio.modemkit.io.signals import Hints
from PyQt5 import sip
from support.alsa import SoundCard
from support.analyzer import until

HASTE = 6  # times real time, at which files and the simulated band are played


@pytest.fixture(scope="session")
def application():
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = start_qt()
    gc.enable()  # for the tests that have no window
    return application


@pytest.fixture(autouse=True)
def scratch_home(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, value in (("HOME", tmp_path), ("XDG_CONFIG_HOME", tmp_path / "config")):
        monkeypatch.setenv(name, str(value))
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)


@pytest.fixture(autouse=True)
def card(tmp_path, monkeypatch):
    card = SoundCard(tmp_path)
    monkeypatch.setenv("ALSA_CONFIG_PATH", str(card.variables["ALSA_CONFIG_PATH"]))
    return card


@pytest.fixture
def analyzer(application, monkeypatch):
    """Opens a window as the command does, and waits until its source has opened or failed."""
    from gnuradio.modemkit.gui.sessions.input import Input
    from gnuradio.modemkit.gui.widgets import window as module

    keep_time, windows, errors = Input._keep_time, [], []
    monkeypatch.setattr(Input, "_keep_time", lambda self, time: keep_time(self, time / HASTE))
    monkeypatch.setattr(module, "FRAME_MS", 125)  # drawing is most of what a test costs
    monkeypatch.setattr(sys, "excepthook", lambda kind, error, trace: errors.append(error))

    def open_window(spec="simulated", mode=None, **hints):
        windows.append(window := module.Window())
        window.show()
        window.open(str(spec), Hints(**hints), mode)
        until(lambda: not window.desk.source.opening)
        return window

    gc.disable()
    yield open_window
    for window in windows:
        window.close()
        assert "internal error" not in window.banner.text.text()
        sip.delete(window)
    gc.collect()
    gc.enable()
    if errors:
        raise errors[0]
