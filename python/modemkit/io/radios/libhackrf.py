"""libhackrf itself, for what gr-soapy and gr-osmosdr do not tell or cannot do."""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

_RAD1O_PRODUCT = 0xCC15


class HackRfError(RuntimeError):
    pass


class Transfer(ctypes.Structure):
    _fields_ = (
        ("device", ctypes.c_void_p),
        ("buffer", ctypes.c_void_p),
        ("buffer_length", ctypes.c_int),
        ("valid_length", ctypes.c_int),
    )


class _DeviceList(ctypes.Structure):
    _fields_ = (
        ("serial_numbers", ctypes.POINTER(ctypes.c_char_p)),
        ("usb_board_ids", ctypes.POINTER(ctypes.c_int)),
        ("usb_device_index", ctypes.POINTER(ctypes.c_int)),
        ("devicecount", ctypes.c_int),
    )


Callback = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.POINTER(Transfer))


class HackRf:
    """An open HackRF: the one with that index, or whose serial number ends so."""

    def __init__(self, which: int | str) -> None:
        self._handle = ctypes.c_void_p()
        with _device_list() as listed:
            if isinstance(which, str):
                serials = [serial for serial, _ in _entries(listed)]
                # One that may not be opened has no serial number to tell, and might be the one.
                matches = [i for i, serial in enumerate(serials) if serial.endswith(which)]
                which = (matches or [i for i, s in enumerate(serials) if not s] or [-1])[0]
            if not 0 <= which < listed.contents.devicecount:
                raise HackRfError("HackRF not found")
            _call("device_list_open", listed, which, ctypes.byref(self._handle))

    def call(self, function: str, *arguments: Any) -> None:
        """`function` is named without its hackrf_."""
        _call(function, self._handle, *arguments)


def initialise() -> None:
    _call("init")


def plugged_in() -> list[tuple[str, bool]]:
    """The serial number of each, and whether it is a rad1o."""
    with _device_list() as listed:
        return _entries(listed)


def _entries(listed: Any) -> list[tuple[str, bool]]:
    found = listed.contents
    return [
        (
            (found.serial_numbers[i] or b"").decode(errors="replace"),
            found.usb_board_ids[i] == _RAD1O_PRODUCT,
        )
        for i in range(found.devicecount)
    ]


@contextmanager
def _device_list() -> Iterator[Any]:
    initialise()
    if not (listed := _library().hackrf_device_list()):
        raise HackRfError("HackRF not found")
    try:
        yield listed
    finally:
        _library().hackrf_device_list_free(listed)


def _call(function: str, *arguments: Any) -> None:
    if code := getattr(_library(), f"hackrf_{function}")(*arguments):
        raise HackRfError(_library().hackrf_error_name(code).decode(errors="replace"))


@cache
def _library() -> ctypes.CDLL:
    try:
        library = ctypes.CDLL("libhackrf.so.0")
    except OSError:
        raise HackRfError("the package libhackrf0 is missing") from None
    library.hackrf_device_list.restype = ctypes.POINTER(_DeviceList)
    library.hackrf_error_name.restype = ctypes.c_char_p
    return library
