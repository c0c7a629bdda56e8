"""What `cmake --install` leaves works without the source or the build tree."""

import os
import subprocess
import sys

import pytest
from support.command import BUILD, ROOT, environment


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    # Installing rewrites the list that the uninstall target goes by.
    manifest = BUILD / "install_manifest.txt"
    earlier = manifest.read_bytes() if manifest.exists() else None
    subprocess.run(["cmake", "--install", BUILD, "--prefix", folder], check=True)
    manifest.replace(folder / "install_manifest.txt")
    if earlier is not None:
        manifest.write_bytes(earlier)
    return folder


def test_installed_command_runs_the_demo(prefix):
    command = [prefix / "bin/modemkit", "demo", "--mode", "cohpsk"]
    done = subprocess.run(command, cwd=os.sep, env=environment(), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "bits wrong" in done.stdout


def test_installed_package_imports(prefix):
    (package,) = prefix.glob("lib*/*/*/gnuradio/modemkit")
    program = "from gnuradio import modemkit; print(modemkit.cohpsk_demodulator().name())"
    variables = environment(PYTHONPATH=package.parent.parent)
    printed = subprocess.check_output([sys.executable, "-c", program], env=variables, text=True)
    assert printed == "cohpsk_demodulator\n"
    assert not [path for path in package.rglob("*") if path.is_symlink()]


def test_blocks_land_where_grc_looks(prefix):
    installed = {path.name for path in (prefix / "share/gnuradio/grc/blocks").iterdir()}
    assert installed == {path.name for path in (ROOT / "grc").iterdir()}
    assert (prefix / "share/gnuradio/examples/modemkit/loopback/cohpsk.grc").exists()
    assert (prefix / "include/gnuradio/modemkit/cohpsk_demodulator.h").exists()
