"""A user's mistake is refused, and a bug can never pass for one."""

import os
import socket
import subprocess
import sys

import numpy as np
import pmt
import pytest
from gnuradio import blocks, modemkit
from gnuradio.modemkit.blocks.base import Block
from gnuradio.modemkit.io.signals import Signal
from gnuradio.modemkit.io.sound_card import SoundCardSource
from gnuradio.modemkit.tnc.kiss import encode
from gnuradio.modemkit.tnc.server import KissServer
from support.command import BUILD, ROOT, environment, wait_until
from support.fuzz import unless_refused

# The command, with a wrong sum of arrays in place of something of its own.
WITH_A_BUG = """
import importlib, sys
from gnuradio.modemkit import cli
def bug(*_):
    import numpy
    return numpy.zeros(2) + numpy.zeros(3)
module = importlib.import_module("gnuradio.modemkit." + sys.argv[1])
setattr(module, sys.argv[2], bug)
sys.exit(cli.main(sys.argv[3:]))
"""


def shape_error(*_):
    return np.zeros(2) + np.zeros(3)


def test_a_refusal_is_a_value_error_from_python_and_from_the_native_block():
    for make in (modemkit.psk31_receiver, modemkit.cohpsk_demodulator):
        with pytest.raises(ValueError, match="tone") as raised:
            make(tone=1e9)
        assert raised.type is modemkit.RefusalError


@pytest.mark.parametrize(
    "open_it",
    [
        lambda name: modemkit.radio_source(f"soapy:driver={name}"),
        lambda name: SoundCardSource(name, Signal(48000)),
        lambda name: KissServer(name, 0, print),
    ],
    ids=["radio", "sound card", "address"],
)
def test_a_name_that_is_no_text_is_refused_before_a_library_sees_it(open_it):
    with pytest.raises(modemkit.RefusalError, match="must be printable text"):
        open_it(os.fsdecode(b"\xff"))


def test_numpys_error_in_a_message_handler_is_raised_by_run():
    graph, listener = modemkit.Flowgraph(), Block()
    listener.on_message("in", shape_error)
    graph.msg_connect((blocks.message_strobe(pmt.PMT_T, 1), "strobe"), (listener, "in"))
    with pytest.raises(ValueError, match="broadcast"):
        graph.run()


@pytest.mark.parametrize(
    "place",
    [
        ("cli.arguments", "parse_with"),
        ("cli.reception", "hints_from"),
        ("blocks.pdus", "event_from_pdu"),
    ],
    ids=["in an argument", "while wiring", "in a message handler"],
)
def test_a_bug_exits_with_1_and_a_traceback(place):
    call = [
        sys.executable,
        "-c",
        WITH_A_BUG,
        *place,
        "rx",
        "rds",
        "-",
        "--transcript",
        "--rate",
        "1k",
    ]
    variables = environment(PYTHONPATH=BUILD / "python")
    done = subprocess.run(call, input=b"D3C2 0408 E0CD 4142\n", capture_output=True, env=variables)
    assert done.returncode == 1
    assert b"Traceback" in done.stderr and b"could not be broadcast" in done.stderr


def test_a_bug_in_the_thread_of_a_kiss_client_is_kept_for_the_run():
    with KissServer("127.0.0.1", 0, shape_error) as server:
        with socket.create_connection(server.socket.getsockname()) as client:
            client.sendall(encode(b"\0frame"))
            assert client.recv(1) == b""
        with pytest.raises(ValueError, match="broadcast"):
            wait_until(server.check_health)


def test_the_fuzzers_let_no_error_of_a_library_pass():
    assert unless_refused(modemkit.tuner, 1) is None
    for parse in (shape_error, int):
        with pytest.raises(ValueError, match=r"broadcast|invalid literal"):
            unless_refused(parse, "x")


def test_the_package_never_raises_a_plain_value_error():
    sources = list(ROOT.glob("python/**/*.py"))
    assert sources and not [path for path in sources if "raise ValueError" in path.read_text()]
