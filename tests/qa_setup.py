"""How the scripts install packages, against stand-ins for Debian's tools."""

import shutil
import subprocess

import pytest
from support.command import ROOT


@pytest.fixture
def install(tmp_path):
    def run(installed=(), user_id=0, tools=("apt-get", "dpkg-query", "sudo")):
        bodies = {
            "apt-get": 'echo "apt-get $*"',
            "sudo": 'echo "sudo $*"',
            "dpkg-query": "".join(f"echo '{name} installed'\n" for name in installed) + "exit 1",
            "id": f"echo {user_id}",
            "python3": "",
        }
        for name in (*tools, "id", "python3"):
            (tmp_path / name).write_text(f"#!/bin/sh\n{bodies[name]}\n")
            (tmp_path / name).chmod(0o755)
        for name in ("awk", "dirname", "env", "grep"):
            (tmp_path / name).symlink_to(shutil.which(name))
        script = f"source scripts/setup.sh; build={tmp_path}/unbuilt; install_packages run"
        command = [shutil.which("bash"), "-euc", script]
        done = subprocess.run(command, cwd=ROOT, env={"PATH": str(tmp_path)}, capture_output=True)
        assert done.stdout == b""
        return done.returncode, done.stderr.decode().splitlines()

    return run


@pytest.mark.parametrize(("version", "status"), [("3.9.2", 1), ("3.10.12", 1), ("3.11.2", 0)])
def test_cmake_refuses_an_old_python(tmp_path, version, status):
    (python := tmp_path / "python3").write_text(f"#!/bin/sh\necho Python {version}\n")
    python.chmod(0o755)
    call = "cmake", f"-DPYTHON_EXECUTABLE={python}", "-P", ROOT / "cmake/RequirePython.cmake"
    done = subprocess.run(call, capture_output=True)
    assert done.returncode == status and (b"needs Python 3.11" in done.stderr) == bool(status)


def test_only_missing_packages_are_named_and_then_installed(install):
    status, lines = install(installed=["cmake", "gnuradio"])
    assert status == 0
    assert lines[0].startswith("Installing") and lines[-1].startswith("apt-get install")
    for line in (lines[0], lines[-1]):
        assert "gnuradio-dev" in line.split()
        assert not {"cmake", "gnuradio", "python3-pytest"} & set(line.split())


def test_a_user_goes_through_sudo(install):
    _, lines = install(user_id=1000)
    assert [line.split()[0] for line in lines] == ["Installing", "sudo", "sudo"]


def test_a_user_without_sudo_is_told_what_to_run(install):
    status, lines = install(user_id=1000, tools=["apt-get", "dpkg-query"])
    assert status == 1
    assert "As root, run: apt-get install cmake" in lines[-1]


def test_another_system_gets_the_list(install):
    status, lines = install(tools=[])
    assert status == 0
    assert "not a Debian system" in lines[0] and "gnuradio-dev" in lines[1]
