"""`modemkit analyzer` as a process."""

import signal
import subprocess
import sys

import pytest
from support.command import BUILD, environment, refusal, start, wait_until

# The command, with a bug in opening its source. It is told to end once that has been met.
WITH_A_BUG = """
import signal, sys
from gnuradio.modemkit import cli
from gnuradio.modemkit.gui.sessions.input import Input
Input.wire = lambda self: int("a bug")
Input.clean_up = lambda self: signal.raise_signal(signal.SIGTERM)
sys.exit(cli.main(["analyzer"]))
"""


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
    assert radio.turns()[-1] == "rx stop" and radio.log()[-1] == "close"
    assert '"mode": "nfm"' in (tmp_path / "config/modemkit/analyzer.json").read_text()


def test_a_bug_gives_a_traceback_and_in_the_end_exits_with_1():
    variables = environment(QT_QPA_PLATFORM="offscreen", PYTHONPATH=BUILD / "python")
    done = subprocess.run([sys.executable, "-c", WITH_A_BUG], capture_output=True, env=variables)
    assert done.returncode == 1 and b"Traceback" in done.stderr and b"'a bug'" in done.stderr
