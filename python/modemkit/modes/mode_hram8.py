"""HRAM8's entry in the registry."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..parsing import parse_hz
from .entry import (
    Built,
    Demo,
    Messages,
    Mode,
    Option,
    Receiver,
    Settings,
    Transmitter,
    Trial,
    Unit,
    Verdict,
)

if TYPE_CHECKING:
    from ..io.signals import Signal

_WAVEFORM = (
    Option("base", "the lowest of the nine tones, 50 to 300 Hz", 110, parse_hz, metavar="HZ"),
    Option("ratio", "a tone's amplitude for a 1 over that for a 0, 2 to 8", 4, float, metavar="N"),
)
_FRAME_SYNC = Option("frame_sync", "add a sync character after every 32 bytes", False)
_MESSAGE = b"CQ CQ de N0CALL: nine harmonics of 110 Hz, one byte at a time."


def _band(settings: Settings) -> tuple[float, float]:
    return settings["base"] / 2, 9.5 * settings["base"]


def _build_receiver(signal: Signal, settings: Settings, wanted: frozenset[str]) -> Built:
    from ..blocks.hram8.receiver import hram8_receiver

    receiver = hram8_receiver(**signal.block_arguments, sideband=signal.sideband, **settings)
    return Built(receiver, {"symbols": 1})


def _build_transmitter(signal: Signal, settings: Settings, stream: str | None) -> Built:
    from ..blocks.hram8.transmitter import hram8_transmitter

    return Built(hram8_transmitter(**signal.block_arguments, sideband=signal.sideband, **settings))


def _judge(trial: Trial) -> Verdict:
    decoded = b"".join(event.data for event in trial.events)
    return Verdict(_MESSAGE.decode(), decoded.decode(errors="replace"), decoded == _MESSAGE)


MODES = [
    Mode(
        name="hram8",
        summary="HRAM8, bytes on nine harmonics of 110 Hz",
        blocks={
            "blocks.hram8.receiver": ["hram8_demodulator", "hram8_receiver"],
            "blocks.hram8.transmitter": [
                "hram8_modulator",
                "hram8_stream_modulator",
                "hram8_transmitter",
            ],
        },
        audio_rate=8000,
        iq_rate=8000,
        snr_bandwidth=2500,
        skimming="modems.hram8.listeners",
        receiver=Receiver(
            build=_build_receiver,
            band=_band,
            example="recording.wav",
            options=_WAVEFORM,
            hint="There should be nine tones from 110 to 990 Hz, give or take 30. Check the "
            "sideband, that no filter cuts the bass off, and that --base and --ratio are the "
            "sender's.",
        ),
        transmitter=Transmitter(
            build=_build_transmitter,
            example='signal.wav --text "CQ de N0CALL"',
            messages=Messages(Unit.BYTES),
            options=(*_WAVEFORM, _FRAME_SYNC),
        ),
        demo=Demo(snr_db=7, judge=_judge, messages=[_MESSAGE]),
    )
]
