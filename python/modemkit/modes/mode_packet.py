"""Packet radio's entry in the registry."""

from __future__ import annotations

from typing import TYPE_CHECKING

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

_BEACON = "N0CALL-9>APRS,WIDE2-1:!5128.68N/00000.09W>Packet radio from modemkit"


def _build_receiver(signal: Signal, settings: Settings, wanted: frozenset[str]) -> Built:
    from ..blocks.packet.receiver import packet_receiver
    from ..modems.packet.eye import SAMPLES_PER_BIT

    outputs = {"eye": 0} if "eye" in wanted else {}
    return Built(packet_receiver(**signal.block_arguments), outputs, SAMPLES_PER_BIT)


def _build_transmitter(signal: Signal, settings: Settings, stream: str | None) -> Built:
    from ..blocks.packet.transmitter import packet_transmitter

    return Built(packet_transmitter(**signal.block_arguments, **settings))


def _check_line(line: bytes, settings: Settings) -> None:
    from ..modems.packet.monitor import parse_line

    parse_line(line)


def _judge(trial: Trial) -> Verdict:
    lines = [event.text for event in trial.events if event.text]
    return Verdict(sent=_BEACON, decoded=" ".join(lines), is_good=lines == [_BEACON])


PACKET = Mode(
    name="packet",
    aliases=("aprs",),
    summary="AX.25 packet radio and APRS at 1200 baud",
    blocks={
        "blocks.packet.receiver": ["packet_demodulator", "packet_discriminator", "packet_receiver"],
        "blocks.packet.transmitter": ["packet_modulator", "packet_transmitter"],
    },
    audio_rate=48000,
    iq_rate=48000,
    snr_bandwidth=3000,
    has_sideband=False,
    skimming="modems.packet.listeners",
    receiver=Receiver(
        build=_build_receiver,
        band=lambda settings: (-5200, 5200),
        example="recording.wav",
        hint="It should be an FM radio's audio, with tones of 1200 and 2200 Hz, or I/Q with the "
        "carrier within 5 kHz of --freq or --offset. Check the sample rate. Packet at 300 or "
        "9600 baud is not decoded.",
        monitor="nfm",
        status_in_json=False,
    ),
    transmitter=Transmitter(
        build=_build_transmitter,
        example="beacon.wav --text 'N0CALL>APRS,WIDE2-1:>Hello'",
        messages=Messages(Unit.LINES, _check_line, "N0CALL>APRS:>One frame a line"),
        options=(
            Option("level", "of the peaks, where 1 is full scale", 0.5, float, metavar="SHARE"),
            Option("tx_delay", "of flags before the first frame", 0.3, float, metavar="SECONDS"),
        ),
    ),
    demo=Demo(snr_db=6, judge=_judge, messages=[_BEACON.encode()]),
)
MODES = [PACKET]
