"""`modemkit analyzer` as a process."""

import signal

import pytest
from support.command import environment, refusal, start, wait_until


@pytest.mark.parametrize("platform", ["", "no-such-platform"])
def test_with_no_display_it_says_so(monkeypatch, platform):
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    assert "needs a display" in refusal("analyzer", QT_QPA_PLATFORM=platform)


def test_sigterm_closes_the_radio_and_saves_the_settings(radio, tmp_path):
    variables = environment(QT_QPA_PLATFORM="offscreen", **radio.variables)
    with start("analyzer", "rtlsdr", "--freq", "145M", "--mode", "nfm", env=variables) as process:
        wait_until(lambda: "rx start" in radio.log())
        process.send_signal(signal.SIGTERM)
        assert process.wait(60) == 0
        assert b"Traceback" not in process.stderr.read()
    assert radio.log()[-2:] == ["rx stop", "close"]
    assert '"mode": "nfm"' in (tmp_path / "config/modemkit/analyzer.json").read_text()
