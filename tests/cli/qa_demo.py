import subprocess
import sys

import soundfile
from gnuradio.modemkit.modes import all_modes
from support.command import MODEMKIT, modemkit


def test_every_mode_decodes_and_leaves_its_audio_and_picture(tmp_path):
    printed = modemkit("demo", "--out", tmp_path / "new").stdout.decode()
    modes = [mode for mode in all_modes() if mode.demo]
    for mode in modes:
        assert f"{mode.name}: {mode.summary}\n  sent " in printed
        (air,) = tmp_path.glob(f"new/{mode.name}-air*.wav")
        assert soundfile.info(air).duration > 2
        assert (tmp_path / f"new/{mode.name}.png").read_bytes().startswith(b"\x89PNG")
    assert printed.count("  SNR  ") == printed.count("  decoded  ") == len(modes)


def test_a_mode_that_does_not_decode_fails_the_demo():
    done = modemkit("demo", "--mode", "cohpsk", "--snr", "-20", status=1)
    assert b"FAILED" in done.stdout
    assert b"did not decode cohpsk" in done.stderr


def test_help_needs_no_variable_and_loads_neither_numpy_nor_gnu_radio():
    command = [sys.executable, "-X", "importtime", MODEMKIT, "rx", "cohpsk", "--help"]
    done = subprocess.run(command, env={}, capture_output=True, text=True, check=True)
    assert "example: modemkit rx cohpsk" in done.stdout
    assert "argparse" in done.stderr
    assert "numpy" not in done.stderr and "gnuradio.gr" not in done.stderr
