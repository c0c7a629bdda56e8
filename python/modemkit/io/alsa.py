"""What gr-audio will get from an ALSA device. It settles for the nearest, and never says."""

import ctypes
import errno
import time
from dataclasses import dataclass

from gnuradio import gr

_PLAYBACK, _CAPTURE, _NONBLOCK = 0, 1, 1  # as in alsa/pcm.h
_TRIES_IF_BUSY, _PAUSE_SECONDS = 10, 0.05  # a sound server lets go of a card a little late


@dataclass(frozen=True)
class Terms:
    rate: int  # Hz
    periods: int  # in the card's buffer


def negotiate(device: str, rate: int, is_playback: bool) -> Terms | None:
    """None if gr-audio does not use ALSA. Raises OSError if the device cannot be opened."""
    preferences = gr.prefs()
    if preferences.get_string("audio", "audio_module", "auto") not in ("auto", "alsa"):
        return None
    try:
        alsa = ctypes.CDLL("libasound.so.2")
    except OSError:
        return None
    usual = f"default_{'output' if is_playback else 'input'}_device"
    name = device or preferences.get_string("audio_alsa", usual, "default")
    pcm = _open(alsa, name, _PLAYBACK if is_playback else _CAPTURE)
    space = ctypes.create_string_buffer(alsa.snd_pcm_hw_params_sizeof())
    nearest, fewest, most = ctypes.c_uint(rate), ctypes.c_uint(), ctypes.c_uint()
    try:
        _check(alsa.snd_pcm_hw_params_any(pcm, space))
        _check(alsa.snd_pcm_hw_params_set_rate_near(pcm, space, ctypes.byref(nearest), None))
        _check(alsa.snd_pcm_hw_params_get_periods_min(space, ctypes.byref(fewest), None))
        _check(alsa.snd_pcm_hw_params_get_periods_max(space, ctypes.byref(most), None))
    finally:
        alsa.snd_pcm_close(pcm)
    wanted = max(2, preferences.get_long("audio_alsa", "nperiods", 32))
    return Terms(nearest.value, min(max(wanted, fewest.value), most.value))


def _open(alsa: ctypes.CDLL, name: str, direction: int) -> ctypes.c_void_p:
    pcm = ctypes.c_void_p()
    for _ in range(_TRIES_IF_BUSY):
        status = alsa.snd_pcm_open(ctypes.byref(pcm), name.encode(), direction, _NONBLOCK)
        if status != -errno.EBUSY:
            break
        time.sleep(_PAUSE_SECONDS)
    _check(status)
    return pcm


def _check(status: int) -> None:
    if status < 0:
        raise OSError(-status, "ALSA refused")
