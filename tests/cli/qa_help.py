import shlex
import subprocess

import pytest
from gnuradio.modemkit.cli import build_parser
from support.command import MODEMKIT, ROOT, environment, refusal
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
