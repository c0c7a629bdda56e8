import shlex
import subprocess

import numpy as np
import pytest
import soundfile
from gnuradio.modemkit.cli import build_parser
from support.command import MODEMKIT, ROOT, environment, modemkit, refusal
from support.surface import every_parser

PARSERS = {parser.prog: parser for parser in every_parser(build_parser())}


@pytest.mark.parametrize("command", PARSERS)
def test_help_has_an_example_that_is_a_valid_call(command):
    example = PARSERS[command].epilog.removeprefix("example: ")
    assert example.startswith(command)
    assert example in " ".join(PARSERS[command].format_help().split())
    assert PARSERS["modemkit"].parse_args(shlex.split(example)[1:]).run


@pytest.mark.parametrize(
    ("line", "offered"), [("modemkit rx coh", "cohpsk"), ("modemkit rx cohpsk x --spe", "--speech")]
)
def test_bash_completes(line, offered):
    script = f"""
        source {ROOT}/apps/modemkit.bash
        COMP_LINE='{line}' COMP_POINT={len(line)}
        $(complete -p modemkit | sed 's/.*-F //; s/ .*//') {MODEMKIT} 2>/dev/null
        echo "${{COMPREPLY[@]}}"
    """
    variables = environment(PATH="/usr/bin:/bin")
    assert subprocess.check_output(["bash", "-c", script], env=variables).split() == [
        offered.encode()
    ]


def test_linking_for_grc_is_only_for_a_virtual_environment(tmp_path):
    assert "not in a virtual environment" in refusal("link-grc", HOME=tmp_path)


@pytest.mark.parametrize(
    ("call", "meant", "help_of"),
    [
        ("rx psk13 x.wav", "psk31", "rx psk31"),
        ("tx PSK x.wav", "psk31", "tx psk31"),
        ("skimm x.wav", "skim", "skim"),
        ("rx morse x.wav --wmp=20", "--wpm", "rx morse"),
        ("rx morse x.wav -json", "--json", "rx morse"),
        ("tx cohpsk x.wav --speach s.wav", "--speech", "tx cohpsk"),
        ("rx psk31 x.wav --variant bpsk62", "bpsk63", "rx psk31"),
        ("demo --mode mose", "morse", "demo"),
        ("rx morse x.wav --xyzzy", None, "rx morse"),
        ("rx morse x.wav y.wav", None, "rx morse"),
    ],
)
def test_a_mistyped_word_gets_the_likely_one_and_the_right_help(call, meant, help_of, capsys):
    with pytest.raises(SystemExit, match="2"):
        PARSERS["modemkit"].parse_args(call.split())
    said = capsys.readouterr().err
    assert f"did you mean {meant}?" in said if meant else "did you mean" not in said
    assert said.endswith(f"ee `modemkit {help_of} --help`.\n")


def test_modes_are_taken_in_any_case_and_a_text_may_look_like_an_option():
    parse = PARSERS["modemkit"].parse_args
    assert parse(["rx", "FreeDV700C", "X.wav"]).mode.name == "cohpsk"
    assert parse(["analyzer", "--mode", "PSK31"]).mode == "psk31"
    assert parse(["tx", "Morse", "X.wav", "--text", "--CQ CQ--"]).text == "--CQ CQ--"


def test_cw_on_audio_suggests_morse(tmp_path):
    for channels, status in ((1, 2), (2, 0)):
        soundfile.write(tmp_path / "in.wav", np.zeros((800, channels)), 8000)
        call = "rx", "cw", tmp_path / "in.wav", "--sound", tmp_path / "out.wav"
        assert b"`modemkit rx morse`" in modemkit(*call, status=status).stderr
