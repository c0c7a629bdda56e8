"""librtlsdr itself, for what gr-soapy and gr-osmosdr do not tell."""

import ctypes
from functools import cache
from typing import NamedTuple

_STRING_BYTES = 256


class Stick(NamedTuple):
    """Its strings are empty if it may not be opened."""

    maker: str
    product: str
    serial: str


def plugged_in() -> list[Stick]:
    """In the order of the drivers' indices."""
    sticks = []
    for index in range(_library().rtlsdr_get_device_count()):
        strings = [ctypes.create_string_buffer(_STRING_BYTES) for _ in Stick._fields]
        _library().rtlsdr_get_device_usb_strings(index, *strings)
        sticks.append(Stick(*(string.value.decode(errors="replace") for string in strings)))
    return sticks


def try_opening(index: int) -> None:
    """It tells what it finds, or why it cannot, on standard error."""
    handle = ctypes.c_void_p()
    if _library().rtlsdr_open(ctypes.byref(handle), index) == 0:
        _library().rtlsdr_close(handle)


@cache
def _library() -> ctypes.CDLL:
    try:
        return ctypes.CDLL("librtlsdr.so.0")
    except OSError:
        return ctypes.CDLL("librtlsdr.so.2")  # as Ubuntu has it
