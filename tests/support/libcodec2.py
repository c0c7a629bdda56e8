"""libcodec2's FreeDV 700C modem and vocoder, the peer that tests and benchmarks talk to."""

import ctypes
import ctypes.util
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

SAMPLES_PER_FRAME = 640  # of the modem signal and of speech alike
BITS_PER_FRAME = 56
FULL_SCALE = 32768
FREEDV_MODE_700C = 6  # freedv_api.h
OTHER_FREEDV_MODES = {"1600": 0, "800XA": 5, "700D": 7, "700E": 13}
CODEC2_MODE_700C = 8  # codec2.h

Audio = NDArray[np.float64]
Bits = NDArray[np.uint8]
Speech = NDArray[np.int16]


def modulate(bits: Bits) -> Audio:
    """Clipped 8 kHz audio, full scale 1, for (n, 56) bits.

    libcodec2 stops dead, so the last frame is cut off in its filter: send a spare one.
    """
    frames = np.asarray(bits, np.uint8).reshape(-1, BITS_PER_FRAME)
    return _transmit(_library().freedv_rawdatacomptx, np.packbits(frames, axis=1))


def modulate_speech(speech: Speech) -> Audio:
    """Clipped 8 kHz audio, full scale 1, for 8 kHz speech."""
    return _transmit(_library().freedv_comptx, _whole_frames(speech, SAMPLES_PER_FRAME))


def modulate_in_another_mode(name: str, speech: Speech) -> Audio:
    """8 kHz audio, full scale 1, of a FreeDV mode that is not 700C."""
    library = _library()
    with _modem(OTHER_FREEDV_MODES[name]) as modem:
        frames = _whole_frames(speech, library.freedv_get_n_speech_samples(modem))
        signal = np.zeros((len(frames), library.freedv_get_n_nom_modem_samples(modem)), np.int16)
        for samples, frame in zip(signal, frames, strict=True):
            library.freedv_tx(modem, samples.ctypes, frame.ctypes)
    return signal.ravel() / FULL_SCALE


def demodulate(audio: Audio) -> Bits:
    """The (m, 56) bits of the frames received in sync. The audio may have any level."""
    packed = np.zeros(BITS_PER_FRAME // 8, np.uint8)
    return np.unpackbits(_receive(_library().freedv_rawdatarx, audio, packed), axis=1)


def demodulate_speech(audio: Audio) -> Speech:
    """The speech of the frames received in sync."""
    speech = np.zeros(2 * SAMPLES_PER_FRAME, np.int16)  # out of sync it may write over a frame
    return _receive(_library().freedv_rx, audio, speech)[:, :SAMPLES_PER_FRAME].ravel()


def encode(speech: Speech) -> Bits:
    """The (n, 28) bits of Codec 2 700C."""
    frames = _whole_frames(speech, SAMPLES_PER_FRAME // 2)
    packed = np.zeros((len(frames), 4), np.uint8)
    _run_vocoder(_library().codec2_encode, packed, frames)
    return np.unpackbits(packed, axis=1)[:, : BITS_PER_FRAME // 2]


def decode(bits: Bits) -> Speech:
    """The speech of whole frames of Codec 2 700C."""
    packed = np.packbits(np.reshape(bits, (-1, BITS_PER_FRAME // 2)), axis=1)
    frames = np.zeros((len(packed), SAMPLES_PER_FRAME // 2), np.int16)
    _run_vocoder(_library().codec2_decode, frames, packed)
    return frames.ravel()


def vocode(speech: Speech) -> Speech:
    """Speech through the Codec 2 700C encoder and decoder, with no modem between them."""
    return decode(encode(speech))


@cache
def _library() -> ctypes.CDLL:
    name = ctypes.util.find_library("codec2")
    if name is None:
        raise OSError("libcodec2 is not installed; Debian has it in libcodec2-dev")
    library = ctypes.CDLL(name)
    library.freedv_open.restype = ctypes.c_void_p
    library.codec2_create.restype = ctypes.c_void_p
    return library


@contextmanager
def _modem(mode: int = FREEDV_MODE_700C) -> Iterator[ctypes.c_void_p]:
    modem = ctypes.c_void_p(_library().freedv_open(mode))
    try:
        yield modem
    finally:
        _library().freedv_close(modem)


def _run_vocoder(convert: Any, outputs: NDArray[Any], inputs: NDArray[Any]) -> None:
    codec = ctypes.c_void_p(_library().codec2_create(CODEC2_MODE_700C))
    for output, frame in zip(outputs, inputs, strict=True):
        convert(codec, output.ctypes, frame.ctypes)
    _library().codec2_destroy(codec)


def _whole_frames(speech: Speech, length: int) -> Speech:
    return np.pad(np.asarray(speech, np.int16), (0, -len(speech) % length)).reshape(-1, length)


def _transmit(send: Any, payloads: NDArray[Any]) -> Audio:
    signal = np.zeros((len(payloads), SAMPLES_PER_FRAME), np.complex64)
    with _modem() as modem:
        for samples, payload in zip(signal, payloads, strict=True):
            send(modem, samples.ctypes, payload.ctypes)
    return signal.real.ravel().astype(np.float64) / FULL_SCALE


def _receive(read: Any, audio: Audio, output: NDArray[Any]) -> NDArray[Any]:
    """Feeds the audio to `read`, and stacks what it writes to `output` while in sync."""
    peak = np.max(np.abs(audio), initial=1e-9)
    remaining = np.round(audio * (FULL_SCALE / 2 / peak)).astype(np.int16)
    frames = []
    with _modem() as modem:
        while (wanted := _library().freedv_nin(modem)) <= len(remaining):
            read(modem, output.ctypes, remaining.ctypes)
            if _library().freedv_get_sync(modem):
                frames.append(output.copy())
            remaining = remaining[wanted:]
    return np.array(frames, output.dtype).reshape(-1, len(output))
