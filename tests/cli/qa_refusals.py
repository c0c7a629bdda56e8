"""A wrong call or an unusable input: status 2, one sentence, and no file touched."""

import shlex

import pytest
import soundfile
from support.command import refusal

CALLS = {
    "rx cohpsk missing.wav --bits kept": "no file missing.wav",
    "rx cohpsk . --bits kept": "is a folder",
    "rx cohpsk notes.wav --bits kept": "notes.wav is not a WAV",
    "rx cohpsk empty.wav --bits kept": "empty.wav is empty",
    "rx cohpsk - --bits kept": "standard input is empty",
    "rx cohpsk x.cu8 --bits kept": "give it with --rate",
    "rx cohpsk x.cu8 --rate 0 --bits kept": "above 0",
    "rx cohpsk x.cu8 --rate 2,4M --bits kept": "write it like",
    "rx cohpsk x.cu8 --rate 250k --offset -1M --bits kept": "offset of -1 MHz",
    "rx cohpsk x.cu8 --rate 250k --freq 14M --bits kept": "add --centre",
    "rx cohpsk slow.wav --bits kept": "at least 4.58 kHz, not 4 kHz",
    "rx cohpsk air.wav --iq --bits kept": "has 1",
    "rx cohpsk air.wav --offset 500 --bits kept": "use --tone",
    "rx cohpsk air.wav --tone 50 --bits kept": "800 to 3000 Hz",
    "rx cohpsk air.wav --bits kept --log nowhere/log": "no folder nowhere",
    "rx cohpsk air.wav --bits kept --speech air.wav": "overwrite the input, air.wav",
    "rx cohpsk air.wav --bits kept --speech link.wav": "overwrite the input, air.wav",
    "rx cohpsk air.wav --bits kept --log air.wav": "overwrite the input",
    "rx cohpsk air.wav --bits new.wav --speech ./new.wav": "another output",
    "rx cohpsk air.wav --bits kept --speech x.doc": "end it in .wav",
    "rx cohpsk air.wav --bits - --json": "both want standard output",
    "rx cohpsk air.wav": "name a file with --speech",
    "rx cohpsk audio:none --bits kept": "Cannot record from the sound card 'none'",
    "rx cohpsk 'two\nlines.wav' --bits kept": "two?lines.wav",
    "rx voice air.wav": "choose from",
    "tx cohpsk kept": "--speech --bits is required",
    "tx cohpsk kept --bits notes.wav": "Byte 0 of notes.wav is 110",
    "tx cohpsk air.wav --speech air.wav": "overwrite the input",
    "tx cohpsk x.mp3 --bits sent.bin --rate 7500": "cannot have a sample rate of 7.5 kHz",
    "tx cohpsk x.cu8 --bits sent.bin --offset 36k": "at least 76.58 kHz",
}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("call", CALLS)
def test_refusal(folder, call):
    (folder / "notes.wav").write_text("not audio\n" * 100)
    (folder / "empty.wav").touch()
    (folder / "x.cu8").write_bytes(bytes(1000))
    (folder / "kept").write_text("earlier")
    (folder / "link.wav").symlink_to("air.wav")
    soundfile.write("slow.wav", [0.0] * 100, 4000)
    before = contents(folder)
    assert CALLS[call] in refusal(*shlex.split(call))
    assert contents(folder) == before
