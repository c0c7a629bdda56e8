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
from support.grc import grc_environment, read_yaml, script_of

BEACON = STORED / "beacon.sigmf-meta"
GRCS_OWN = {"affinity", "alias", "comment", "maxoutbuf", "minoutbuf"}  # parameters of every block

# In one process and with nothing drawn, until standard input ends.
RUN_THEM_ALL = """
import sys
from PyQt5 import Qt
application = Qt.QApplication([])
names = "saved_blocks", "saved_cohpsk", "saved_packet", "saved_psk31"
every_block, *prototypes = (getattr(__import__(name), name)() for name in names)
every_block.start(), every_block.stop(), every_block.wait()
psk31 = prototypes[-1]
psk31.call.set_period(500)
psk31.throttle.set_sample_rate(10 * psk31.throttle.sample_rate())
for graph in prototypes:
    graph.start()
sys.stdin.read()
for graph in prototypes:
    graph.stop(), graph.wait()
"""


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


def test_the_flowgraphs_run_and_the_copies_of_prototypes_decode(radio):
    unseen = {"numpy\tframe\tN0CALL>APRS", "envelope: CQ de N0CALL"}
    folder = script_of(STORED / "saved_blocks.grc").parent
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    call = [sys.executable, "-uB", "-c", RUN_THEM_ALL]
    with subprocess.Popen(call, cwd=folder, env=grc_environment(), text=True, **pipes) as process:
        for line in process.stdout:
            assert "Traceback" not in line and ":error:" not in line, line
            if not (unseen := {text for text in unseen if text not in line}):
                process.stdin.close()
    assert process.returncode == 0 and not unseen


def test_the_psk31_demodulator_works_as_the_manual_offers_it():
    variant, mode = VARIANTS["bpsk31"], mode_named("psk31")
    signal = Signal(8 * variant.narrow_rate, is_iq=True, offset=-1000)
    samples = send_demo(mode, signal, {"variant": "bpsk31", "tone": 1000})[SIGNAL][::8]
    demodulator, text = Demodulator(variant), b"".join(mode.demo.messages).decode().strip()
    events = demodulator.process(samples) + demodulator.finish()
    assert text in "".join(event.text for event in events)
