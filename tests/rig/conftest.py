from itertools import count

import pytest
from support.transceiver import Card, Cm108, DummyRig, alsa_settings, serial_port


@pytest.fixture(scope="session")
def alsa_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("alsa") / "alsa.conf"
    path.write_text(alsa_settings())
    return path


@pytest.fixture
def new_card(alsa_file, tmp_path, monkeypatch):
    monkeypatch.setenv("ALSA_CONFIG_PATH", str(alsa_file))
    numbers = count()
    return lambda **settings: Card(tmp_path / f"card{next(numbers)}", **settings)


@pytest.fixture
def card(new_card):
    return new_card()


@pytest.fixture
def rig(request):
    dummy = DummyRig(*getattr(request, "param", ["-P", "RIG"]))
    yield dummy
    dummy.stop()


@pytest.fixture
def cm108():
    chip = Cm108()
    yield chip
    chip.close()


@pytest.fixture
def port(tmp_path):
    with serial_port(tmp_path / "lines") as port:
        yield port
