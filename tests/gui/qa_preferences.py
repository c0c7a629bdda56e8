"""A bad value in analyzer.json costs only itself."""

import json
import os
from dataclasses import asdict

import pytest
from gnuradio.modemkit.gui.preferences import Preferences, load_preferences, preferences_path
from support.command import STORED

SOUND = json.dumps(asdict(Preferences()) | json.loads((STORED / "analyzer.json").read_text()))


def store(text):
    preferences_path().parent.mkdir(parents=True)
    preferences_path().write_text(text)
    return preferences_path().with_name("analyzer.damaged-1.json")


def within(document, steps):
    for step in steps[:-1]:
        document = document[step]
    return document


@pytest.mark.parametrize(
    ("steps", "bad", "instead", "named"),
    [
        (["volume"], "loud", 0.7, "volume"),
        (["volume"], 10**400, 0.7, "volume"),
        (["folder"], "a\0b", "", "folder"),
        (["radios", "rtlsdr", "ppm"], float("nan"), 0, "radios.rtlsdr.ppm"),
        (["radios", "rtlsdr", "direct_sampling"], "x", "", "radios.rtlsdr.direct_sampling"),
        (["settings", "am", "bandwidth"], [], None, "settings.am.bandwidth"),
        (["settings", "am", "bandwidth"], "wide", None, "settings.am.bandwidth"),
        (["bookmarks", 0, "sideband"], "sideways", "upper", "bookmarks[0].sideband"),
        (["bookmarks", 1, "name"], 7, "Unnamed", "bookmarks[1].name"),
        (["bookmarks", 1], "x", None, "bookmarks[1]"),
    ],
    ids=lambda value: str(value)[:30] if isinstance(value, list) else "",
)
def test_the_rest_is_kept_and_the_warning_names_it(caplog, steps, bad, instead, named):
    damaged, expected = json.loads(SOUND), json.loads(SOUND)
    within(damaged, steps)[steps[-1]], within(expected, steps)[steps[-1]] = bad, instead
    if instead is None:
        del within(expected, steps)[steps[-1]]
    aside = store(json.dumps(damaged))
    for _ in range(2):  # and it is not warned of again
        assert asdict(load_preferences()) == expected
    (warning,) = caplog.messages
    assert f": {named}. " in warning and aside.read_text() == json.dumps(damaged)


def test_a_bookmark_with_no_frequency_costs_no_other(caplog):
    damaged = json.loads(SOUND)
    del damaged["bookmarks"][0]["freq"]
    store(json.dumps(damaged))
    assert asdict(load_preferences())["bookmarks"] == damaged["bookmarks"][1:]
    assert "bookmarks[0].freq" in caplog.text


def test_a_huge_file_is_set_aside_unread(caplog):
    aside = store(SOUND)
    os.truncate(preferences_path(), 1 << 38)
    assert load_preferences() == Preferences()
    assert "over 16 MB" in caplog.text and aside.exists()
