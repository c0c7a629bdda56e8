"""PSK31's entry in the registry."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..modems.psk31.waveform import AUTO, SAMPLE_RATE, SNR_BANDWIDTH, VARIANTS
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

_VARIANT_HELP = "two or four phases, and the speed"
_DEMO_TEXT = "CQ CQ de N0CALL N0CALL, five watts and a wire in Zürich, pse k"


def _band(settings: Settings) -> tuple[float, float]:
    if not settings.get("tone"):
        return -3000, 3000
    baud = VARIANTS.get(settings["variant"], VARIANTS["bpsk31"]).baud
    return settings["tone"] - baud, settings["tone"] + baud


def _build_receiver(signal: Signal, settings: Settings, wanted: frozenset[str]) -> Built:
    from ..blocks.psk31.receiver import psk31_receiver

    sound = "sound" in wanted
    arguments = {**signal.block_arguments, "sideband": signal.sideband, **settings}
    outputs = {"symbols": 0, "sound": 2} if sound else {"symbols": 0}
    return Built(psk31_receiver(**arguments, sound=sound), outputs)


def _build_transmitter(signal: Signal, settings: Settings, stream: str | None) -> Built:
    from ..blocks.psk31.transmitter import psk31_transmitter

    return Built(psk31_transmitter(**signal.block_arguments, sideband=signal.sideband, **settings))


def _in_adif(settings: Settings) -> tuple[str, str]:
    return "PSK", settings["variant"].upper().removeprefix("B")


def _judge(trial: Trial) -> Verdict:
    decoded = "".join(event.text for event in trial.events)
    return Verdict(_DEMO_TEXT, decoded, is_good=decoded == _DEMO_TEXT)


MODES = [
    Mode(
        name="psk31",
        summary="PSK31 keyboard text",
        blocks={
            "blocks.psk31.receiver": [
                "psk31_demodulator",
                "psk31_receiver",
                "psk31_varicode_decoder",
            ],
            "blocks.psk31.transmitter": ["psk31_modulator", "psk31_transmitter"],
        },
        audio_rate=SAMPLE_RATE,
        iq_rate=SAMPLE_RATE,
        snr_bandwidth=SNR_BANDWIDTH,
        skimming="modems.psk31.listeners",
        receiver=Receiver(
            build=_build_receiver,
            band=_band,
            example="recording.wav --tone 1000",
            streams=(Stream("sound", Medium.SOUND, SAMPLE_RATE, "the sideband's audio"),),
            options=(
                Option(
                    "tone",
                    "roughly where the signal is (default: the strongest)",
                    None,
                    parse_hz,
                    metavar="HZ",
                ),
                Option("variant", _VARIANT_HELP, AUTO, choices=(AUTO, *VARIANTS)),
                Option("language", "do not expect English and call signs", True),
            ),
            hint="Without --tone and --variant, the whole passband is searched for every variant.",
        ),
        transmitter=Transmitter(
            build=_build_transmitter,
            example='signal.wav --text "CQ CQ de N0CALL"',
            messages=Messages(Unit.TEXT),
            options=(
                Option("tone", "the signal's audio frequency", 1000, parse_hz, metavar="HZ"),
                Option("variant", _VARIANT_HELP, "bpsk31", choices=tuple(VARIANTS)),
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
        contact=Contact(_in_adif, followed_options=("variant",), can_erase=True),
        demo=Demo(snr_db=-10, judge=_judge, messages=[_DEMO_TEXT.encode()]),
    )
]
