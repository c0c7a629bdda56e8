"""RDS's entry in the registry."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from ..errors import RefusalError
from ..modems.rds.characters import as_probably_meant
from ..parsing import parse_hz
from .entry import (
    Built,
    Demo,
    Layout,
    Mode,
    Option,
    Panel,
    Receiver,
    Settings,
    Transcript,
    Transmitter,
    Trial,
    Verdict,
)
from .mode_wfm import EMPHASIS, SOUND

if TYPE_CHECKING:
    from ..io.signals import Signal

_SILENT_SECONDS = 10
_DEMO = {
    "pi": 0xD3C2,
    "ps": "MODEMKIT",
    "rt": "Hälsningar from 57 kHz",
    "pty": 8,
    "seconds": 5,
    "clock": False,
}
_DEMO_POWER = 3.9e-4  # of the subcarrier, at 3 kHz of deviation


def _parse_pi(text: str) -> int:
    if not re.fullmatch("(0[xX])?[0-9a-fA-F]{1,4}", text):
        raise RefusalError(f"a PI is four hexadecimal digits, such as D3C2, not {text!r}")
    return int(text, 16)


def _parse_frequencies(text: str) -> tuple[float, ...]:
    return tuple(parse_hz(each.strip()) for each in text.split(","))


def _build_receiver(signal: Signal, settings: Settings, wanted: frozenset[str]) -> Built:
    from ..blocks.rds.receiver import rds_receiver

    block = rds_receiver(**signal.block_arguments, **settings, sound="sound" in wanted)
    return Built(block, {"symbols": 0, "sound": 1} if "sound" in wanted else {"symbols": 0})


def _build_log_reader(settings: Settings) -> Built:
    from ..blocks.rds.receiver import rds_log_reader

    return Built(rds_log_reader(settings.get("rbds", False), settings.get("hex", False)))


def _build_transmitter(signal: Signal, settings: Settings, stream: str | None) -> Built:
    from ..blocks.rds.transmitter import rds_transmitter

    arguments = {"seconds": 0 if stream else _SILENT_SECONDS, **settings, "sound": bool(stream)}
    return Built(rds_transmitter(**signal.block_arguments, **arguments))


def _judge(trial: Trial) -> Verdict:
    said = {key: value for event in trial.events for key, value in event.fields.items()}
    sent = f'PI 0x{_DEMO["pi"]:04X}, PS "{_DEMO["ps"]}", RT "{_DEMO["rt"]}"'
    decoded = (
        f'PI {said.get("pi", "?")}, PS "{said.get("ps", "")}", RT "{said.get("radiotext", "")}"'
    )
    return Verdict(sent, decoded, decoded == sent)


MODES = [
    Mode(
        name="rds",
        summary="the data of an FM broadcast station",
        blocks={
            "blocks.rds.receiver": [
                "rds_demodulator",
                "rds_decoder",
                "rds_log_reader",
                "rds_receiver",
            ],
            "blocks.rds.transmitter": ["rds_modulator", "rds_transmitter"],
        },
        audio_rate=171000,
        iq_rate=250000,
        snr_bandwidth=1187.5,
        has_sideband=False,
        skimming="modems.rds.listeners",
        receiver=Receiver(
            build=_build_receiver,
            band=lambda settings: (-100e3, 100e3),
            example="capture.cu8 --rate 2.4M --offset 300k",
            streams=(SOUND,),
            options=(
                Option("hex", "print each group's four words, with ---- for a lost one", False),
                Option("rbds", "North American programme types and call signs", False),
                EMPHASIS,
            ),
            transcript=Transcript((".spy", ".hex", ".rds"), _build_log_reader),
            status_in_json=False,
            panel=Panel(Layout.STATION, as_probably_meant),
            hint="With neither pilot nor subcarrier, check the sample rate and the tuning (within "
            "20 kHz), and that audio is the whole multiplex. With a pilot alone, the station is "
            "too weak or sends no RDS.",
        ),
        transmitter=Transmitter(
            build=_build_transmitter,
            example='station.wav --pi D3C2 --ps "MY RADIO" --rt "Hello" --sound music.flac',
            streams=(SOUND,),
            needs_stream=False,
            options=(
                Option("pi", "the station's code", None, _parse_pi, metavar="HEX", required=True),
                Option("ps", "its name, up to 8 characters", metavar="NAME", required=True),
                Option("rt", "RadioText, up to 64 characters", metavar="TEXT"),
                Option("pty", "the programme type, 0 to 31", 0, int, metavar="N"),
                Option(
                    "af",
                    "alternative frequencies, such as 89.1M,98.5M",
                    parse=_parse_frequencies,
                    metavar="LIST",
                ),
                Option("clock", "do not send the time at the start of each minute", True),
                Option(
                    "seconds",
                    f"how long; 0 for no limit (default: all the sound, or {_SILENT_SECONDS})",
                    parse=float,
                    metavar="N",
                ),
                Option("deviation", "the peak that RDS takes", 3000, parse_hz, metavar="HZ"),
                EMPHASIS,
            ),
        ),
        demo=Demo(snr_db=5, judge=_judge, settings=_DEMO, power=_DEMO_POWER),
    )
]
