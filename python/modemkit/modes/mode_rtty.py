"""RTTY's entry in the registry."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..modems.rtty.baudot import sendable
from ..modems.rtty.waveform import BAUD, SAMPLE_RATE, SHIFT, SNR_BANDWIDTH, USUAL_TONE
from ..parsing import parse_hz
from .entry import (
    Built,
    Contact,
    Demo,
    Medium,
    Messages,
    Mode,
    Option,
    Receiver,
    Settings,
    Stream,
    Transmitter,
    Trial,
    Unit,
    Verdict,
)

if TYPE_CHECKING:
    from ..io.signals import Signal

_DEMO_TEXT = "CQ CQ DE N0CALL N0CALL, 5 WATTS AND A WIRE, PSE K"
_HALF_WIDTH_HZ = SHIFT / 2 + BAUD


def _band(settings: Settings) -> tuple[float, float]:
    if not (tone := settings.get("tone")):
        return -3000, 3000
    return tone - _HALF_WIDTH_HZ, tone + _HALF_WIDTH_HZ


def _build_receiver(signal: Signal, settings: Settings, wanted: frozenset[str]) -> Built:
    from ..blocks.rtty.receiver import rtty_receiver

    names = [name for name in ("sound", "tones") if name in wanted]
    arguments = {**signal.block_arguments, "sideband": signal.sideband, **settings}
    block = rtty_receiver(**arguments, sound="sound" in names)
    return Built(block, {name: port for port, name in enumerate(names)})


def _build_transmitter(signal: Signal, settings: Settings, stream: str | None) -> Built:
    from ..blocks.rtty.transmitter import rtty_transmitter

    return Built(rtty_transmitter(**signal.block_arguments, sideband=signal.sideband, **settings))


def _judge(trial: Trial) -> Verdict:
    decoded = "".join(event.text for event in trial.events)
    return Verdict(_DEMO_TEXT, decoded, is_good=decoded == _DEMO_TEXT)


MODES = [
    Mode(
        name="rtty",
        summary="RTTY teleprinter text",
        blocks={
            "blocks.rtty.receiver": ["rtty_demodulator", "rtty_receiver"],
            "blocks.rtty.transmitter": ["rtty_modulator", "rtty_transmitter"],
        },
        audio_rate=SAMPLE_RATE,
        iq_rate=SAMPLE_RATE,
        snr_bandwidth=SNR_BANDWIDTH,
        skimming="modems.rtty.listeners",
        receiver=Receiver(
            build=_build_receiver,
            band=_band,
            example="recording.wav",
            streams=(Stream("sound", Medium.SOUND, SAMPLE_RATE, "the sideband's audio"),),
            options=(
                Option(
                    "tone",
                    "anywhere from mark to space (default: the strongest signal)",
                    None,
                    parse_hz,
                    metavar="HZ",
                ),
            ),
            hint="Without --tone, the whole passband is searched for every usual speed and shift.",
        ),
        transmitter=Transmitter(
            build=_build_transmitter,
            example='signal.wav --text "CQ CQ DE N0CALL"',
            messages=Messages(Unit.TEXT, lambda message, settings: sendable(message)),
            options=(
                Option("tone", "midway between mark and space", USUAL_TONE, parse_hz, metavar="HZ"),
                Option("baud", "the speed", BAUD, float),
                Option("shift", "between mark and space", SHIFT, parse_hz, metavar="HZ"),
                Option("reverse", "send mark on the lower tone", False),
                Option(
                    "idle",
                    "how long to stay keyed, waiting for more text",
                    30,
                    float,
                    metavar="SECONDS",
                    is_for_typing=True,
                ),
            ),
        ),
        demo=Demo(snr_db=-8, judge=_judge, messages=[_DEMO_TEXT.encode()]),
        contact=Contact(followed_options=("baud", "shift", "reverse")),
    )
]
