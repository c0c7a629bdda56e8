"""What users stored with a release opens whole. The analyzer's part is in gui/qa_release.py."""

import shutil
import subprocess
import sys
from datetime import UTC, datetime

import numpy as np
import pytest
from gnuradio.modemkit.flows.trial import SIGNAL, send_demo
from gnuradio.modemkit.io.recordings import Recording
from gnuradio.modemkit.io.signals import Hints, Signal
from gnuradio.modemkit.modems.psk31.demodulator import Demodulator
from gnuradio.modemkit.modems.psk31.waveform import VARIANTS
from gnuradio.modemkit.modes import mode_named
from support.command import ROOT, STORED, modemkit
from support.grc import grc_environment, read_yaml, run_example, script_of

BEACON = STORED / "beacon.sigmf-meta"
GRCS_OWN = {"affinity", "alias", "comment", "maxoutbuf", "minoutbuf"}  # parameters of every block


def test_a_recording_has_its_rate_its_centre_and_every_sample():
    recording = Recording(str(BEACON), Hints())
    stored = np.fromfile(BEACON.with_suffix(".sigmf-data"), np.int8)
    assert recording.signal == Signal(24e3, True, 144_797_000)
    assert np.array_equal(recording.read(10**6).view(np.float32) * 128, stored)


def test_a_log_is_appended_to_in_its_own_form(tmp_path):
    log = shutil.copy(STORED / "packet.log", tmp_path)
    printed = modemkit("rx", "packet", BEACON, "--freq", "144.8M", "--log", log).stdout
    assert printed == b"N0CALL>APRS:>Kept\n"
    before, after = (STORED / "packet.log").read_text(), (tmp_path / "packet.log").read_text()
    assert after.startswith(before)
    old, new = (
        next(line.split("\t") for line in text.splitlines() if "\tframe\t" in line)
        for text in (before, after.removeprefix(before))
    )
    assert new[2:] == old[2:] and float(new[1]) == pytest.approx(float(old[1]), abs=0.05)
    assert datetime.fromisoformat(new[0]).tzinfo == UTC


@pytest.mark.parametrize("path", sorted(STORED.glob("*.grc")), ids=lambda path: path.name)
def test_a_flowgraph_keeps_every_value(path):
    """GNU Radio Companion drops a parameter or a choice that it does not know, without a word."""
    ours = [b for b in read_yaml(path)["blocks"] if b["id"].startswith("modemkit")]
    assert ours
    for block in ours:
        description = read_yaml(ROOT / f"grc/{block['id']}.block.yml")
        known = {each["id"]: each for each in description.get("parameters", [])}
        for name in block["parameters"].keys() - GRCS_OWN:
            if known[name]["dtype"] == "enum":
                assert block["parameters"][name] in map(str, known[name]["options"])


def test_a_flowgraph_with_every_block_starts():
    program = "from saved_blocks import *; g = saved_blocks(); g.start(); g.stop(); g.wait()"
    folder = script_of(STORED / "saved_blocks.grc").parent
    done = subprocess.run(
        [sys.executable, "-B", "-c", program],
        cwd=folder,
        env=grc_environment(),
        capture_output=True,
    )
    assert done.returncode == 0 and b":error:" not in done.stderr, done.stderr.decode()


@pytest.mark.parametrize(
    ("mode", "text"),
    [("cohpsk", ""), ("packet", "numpy\tframe\tN0CALL>APRS"), ("psk31", "envelope: CQ de N0CALL")],
)
def test_a_copy_of_a_prototype_runs(tmp_path, mode, text):
    printed = run_example(STORED / f"saved_{mode}.grc", tmp_path, until=text)
    assert text in printed and "Traceback" not in printed


def test_the_psk31_demodulator_works_as_the_manual_offers_it():
    variant, mode = VARIANTS["bpsk31"], mode_named("psk31")
    signal = Signal(8 * variant.narrow_rate, is_iq=True, offset=-1000)
    samples = send_demo(mode, signal, {"variant": "bpsk31", "tone": 1000})[SIGNAL][::8]
    demodulator, text = Demodulator(variant), b"".join(mode.demo.messages).decode().strip()
    events = demodulator.process(samples) + demodulator.finish()
    assert text in "".join(event.text for event in events)
