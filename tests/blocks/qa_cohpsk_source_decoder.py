"""The source decoder between cohpsk's demodulator and the vocoder, on libcodec2's signal."""

import subprocess
import sys
from contextlib import contextmanager

import numpy as np
import pytest
import soundfile
from gnuradio import blocks, modemkit
from gnuradio.modemkit.blocks.base import Hier
from gnuradio.modemkit.blocks.endpoints import CallSink, Collector, array_source
from gnuradio.modemkit.kernels.cohpsk import Demodulator
from support import command, libcodec2
from support.cohpsk_overs import RATE, on_air
from support.graphs import fed_from, run_block
from support.intelligibility import aligned, stoi

SPOKEN = libcodec2.encode(np.round(modemkit.demo_speech() * 32767))[:80].reshape(-1, 56)
WEAK = np.concatenate([on_air(SPOKEN, -3, seed) for seed in (0, 1)])
FRAME = 640


def stages():
    """A demodulator and a source decoder, as one block with the outputs of the second."""
    both = Hier([np.complex64], [np.uint8, np.uint8])
    both.decoder = modemkit.cohpsk_source_decoder()
    both.connect(both, modemkit.cohpsk_demodulator(soft=True), both.decoder, both)
    both.connect((both.decoder, 1), (both, 1))
    return both


@contextmanager
def live(block):
    """Yields a list to put samples in, and the bytes that come from each of two outputs."""
    graph, pieces, outputs = modemkit.Flowgraph(), [], (bytearray(), bytearray())
    graph.connect(fed_from(pieces), block)
    for port, output in enumerate(outputs):
        graph.connect((block, port), CallSink(np.uint8, output.extend))
    graph.start()
    try:
        yield pieces, *outputs
    finally:
        graph.stop()
        graph.wait()


def hard_bits(audio):
    return run_block(modemkit.cohpsk_receiver(), audio, np.uint8).outputs[0]


# In a process of its own, since the vocoder's random phases depend on all that it has decoded.
WITHOUT_THE_STAGE = """
import sys
from gnuradio import blocks, modemkit, vocoder
graph, sink = modemkit.Flowgraph(), blocks.vector_sink_s()
graph.connect(
    blocks.wavfile_source(sys.argv[1]),
    modemkit.cohpsk_receiver(),
    blocks.stream_to_vector(1, 28),
    vocoder.codec2_decode_ps(vocoder.codec2.MODE_700C),
    sink,
)
graph.run()
print(*sink.data())
"""


def speech_without_the_stage(path):
    call = [sys.executable, "-c", WITHOUT_THE_STAGE, path]
    variables = command.environment(PYTHONPATH=command.BUILD / "python")
    return np.array(subprocess.check_output(call, env=variables).split(), int)


def received(path, *options):
    speech, bits = path.with_name("speech.wav"), path.with_name("bits.bin")
    command.modemkit("rx", "cohpsk", path, "--speech", speech, "--bits", bits, *options)
    return soundfile.read(speech, dtype="int16")[0], np.fromfile(bits, np.uint8)


def test_a_clean_signal_gives_the_very_samples_of_a_receiver_without_the_stage(tmp_path):
    audio = np.concatenate([on_air(SPOKEN, 25), on_air(SPOKEN[::-1], 8)[: -RATE // 2]])
    soundfile.write(path := tmp_path / "air.wav", audio, RATE)
    speech, bits = received(path)
    assert len(speech) == len(bits) // 56 * FRAME >= 2 * len(SPOKEN) * FRAME
    assert np.array_equal(speech, speech_without_the_stage(path))


def test_the_command_mends_weak_speech_unless_told_not_to_and_never_its_bits(tmp_path):
    soundfile.write(path := tmp_path / "air.wav", WEAK, RATE, "FLOAT")
    (soft, bits), (hard, same_bits) = received(path), received(path, "--no-soft-decoding")
    assert np.array_equal(bits, hard_bits(WEAK)) and np.array_equal(bits, same_bits)
    assert len(soft) == len(hard)
    clean = np.tile(libcodec2.decode(SPOKEN), 2)
    assert stoi(clean, aligned(clean, soft)) > stoi(clean, aligned(clean, hard)) + 0.1


def test_the_bits_port_has_the_demodulators_decisions():
    receiver = modemkit.cohpsk_voice_receiver()
    _, bits = run_block(receiver, WEAK, np.float32, np.uint8).outputs
    assert np.array_equal(bits, hard_bits(WEAK))


def test_a_soft_bit_of_zero_is_a_hard_zero_as_in_the_demodulator():
    soft = np.array([0, -0.0, 1e-30, -1, np.nan] * 7, np.float32)
    bits, hard = run_block(modemkit.cohpsk_source_decoder(), soft, np.uint8, np.uint8).outputs
    assert hard.tolist() == [0, 0, 1, 0, 0] * 7 and len(bits) == 28


def test_each_frame_is_out_by_the_next_and_the_last_of_an_over_waits_for_none():
    audio = on_air(SPOKEN[:20], 0).astype(np.complex64)
    demodulator = Demodulator()  # says when each frame is due
    with live(stages()) as (pieces, bits, hard):
        due = 0
        for piece in np.split(audio, range(FRAME, len(audio), FRAME)):
            pieces.append(piece)
            due += 56 * len(demodulator.process(piece))
            command.wait_until(lambda due=due: len(hard) == due <= len(bits) + 28, pause=0.002)
        command.wait_until(lambda: len(bits) == due >= 20 * 56)


def test_it_is_switched_while_it_runs_and_no_frame_is_lost():
    audio, block = on_air(SPOKEN, -3).astype(np.complex64), stages()
    (whole,) = run_block(modemkit.cohpsk_demodulator(), audio, np.uint8).outputs
    half = 56 * len(Demodulator().process(audio[: 2 * RATE]))
    with live(block) as (pieces, bits, hard):
        pieces.append(audio[: 2 * RATE])
        command.wait_until(lambda: len(hard) == half)
        block.decoder.set_soft_decoding(False)
        pieces.append(np.pad(audio[2 * RATE :], (0, RATE)))
        command.wait_until(lambda: len(bits) == len(hard) == len(whole))
    assert bits[:half] != hard[:half] and bits[half:] == hard[half:]


@pytest.mark.parametrize("chunk", [None, 37])
def test_tags_part_the_overs_however_the_input_is_cut(chunk):
    graph, sink = modemkit.Flowgraph(), blocks.vector_sink_f()
    graph.connect(array_source(WEAK), modemkit.cohpsk_receiver(soft=True), sink)
    graph.run()
    soft = np.array(sink.data(), np.float32)
    tags = [(tag.offset, str(tag.key)) for tag in sink.tags()]
    second = tags[2][0]
    assert tags == [
        (0, "over_start"),
        (second - 1, "pause"),
        (second, "over_start"),
        (len(soft) - 1, "pause"),
    ]

    graph, bits = modemkit.Flowgraph(), Collector(np.uint8)
    source, cutter = blocks.vector_source_f(soft, tags=sink.tags()), blocks.copy(soft.itemsize)
    cutter.set_max_noutput_items(chunk or len(soft))
    graph.connect(source, cutter, modemkit.cohpsk_source_decoder(), bits)
    graph.run()
    apart = [
        run_block(modemkit.cohpsk_source_decoder(), over, np.uint8).outputs[0]
        for over in np.split(soft, [second])
    ]
    assert np.array_equal(bits.items(), np.concatenate(apart))
