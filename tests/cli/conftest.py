import pytest
import soundfile
from support.cohpsk_overs import RATE, on_air, random_frames


@pytest.fixture(scope="session")
def bits():
    return random_frames(40)


@pytest.fixture(scope="session")
def pcm(bits):
    """The over as 16-bit samples with no header."""
    return (on_air(bits) * 32768).astype("<i2").tobytes()


@pytest.fixture
def folder(tmp_path, monkeypatch, bits):
    """The current folder, with the over in air.wav and its bits in sent.bin."""
    monkeypatch.chdir(tmp_path)
    soundfile.write("air.wav", on_air(bits), RATE)
    bits.tofile("sent.bin")
    return tmp_path
