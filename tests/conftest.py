"""Points the tests, and the programs that they start, at the build tree."""

import ctypes
import os
import sys

import gnuradio
import hypothesis
import pytest
from support.command import BUILD, USB_STAND_IN

sys.path.insert(0, str(BUILD / "python"))
gnuradio.__path__.insert(0, str(BUILD / "python/gnuradio"))  # ahead of an installed version
os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each run of the command compiles the package

# No test may meet real hardware, or those Soapy drivers that search the network.
if USB_STAND_IN.exists():
    ctypes.CDLL(str(USB_STAND_IN), ctypes.RTLD_GLOBAL)  # as LD_PRELOAD does for a program
os.environ["SOAPY_SDR_ROOT"] = str(BUILD / "no-such-folder")
os.environ["SOAPY_SDR_PLUGIN_PATH"] = str(BUILD / "tests/stand_ins/soapy")

hypothesis.settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("MODEMKIT_FUZZ_EXAMPLES", "200")),
    suppress_health_check=[hypothesis.HealthCheck.too_slow],
)
hypothesis.settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """Tests that wait in real time go first, while there are others to keep the cores busy."""
    items.sort(key=lambda item: item.path.parent.name not in ("radios", "rig", "tnc"))


@pytest.fixture
def radio(tmp_path, monkeypatch):
    import SoapySDR
    from support.radios import StandIn  # only now can it find the build tree

    stand_in = StandIn(tmp_path / "radio")
    for name, value in stand_in.variables.items():
        monkeypatch.setenv(name, str(value))
    SoapySDR.loadModules()
    yield stand_in
    stand_in.clean_up()
