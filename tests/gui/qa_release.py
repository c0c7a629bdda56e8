"""The settings that a release stored open whole."""

import json
import shutil

from gnuradio.modemkit.gui.preferences import preferences_path
from support.analyzer import message_of, rows, show_tab, text_of, until
from support.command import STORED


def holds(saved, stored):
    """A later version may add keys."""
    if isinstance(stored, dict):
        return all(key in saved and holds(saved[key], stored[key]) for key in stored)
    if isinstance(stored, list):
        return len(saved) == len(stored) and all(map(holds, saved, stored))
    return saved == stored


def test_settings_and_bookmarks_are_shown_and_saved_again(analyzer):
    preferences_path().parent.mkdir(parents=True)
    shutil.copy(STORED / "analyzer.json", preferences_path())
    stored = json.loads(preferences_path().read_text())
    window = analyzer(STORED / "beacon.sigmf-meta", freq=144.8e6)
    until(lambda: "N0CALL>APRS:>Kept" in text_of(window))
    assert window.receive.volume.value() == 40 and window.band.peak_hold.isChecked()
    listed = rows(show_tab(window, window.bookmarks).list)
    assert [name for *_, name in listed] == ["Net", "Päivä FM", "Tower", "Beacon", "APRS"]
    for station, mark in zip(window.desk.bookmarks, stored["bookmarks"], strict=True):
        tuning = station.tuning
        kept = tuning.mode.name, tuning.freq, tuning.sideband, tuning.settings
        assert kept == (mark["mode"], mark["freq"], mark["sideband"], mark["settings"])
    assert "settings" not in message_of(window)
    window.close()
    del stored["geometry"]
    assert holds(json.loads(preferences_path().read_text()), stored)
    assert not list(preferences_path().parent.glob("*damaged*"))
