"""cohpsk's entry in the registry."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from ..parsing import parse_hz
from .entry import (
    Built,
    Demo,
    Medium,
    Mode,
    Option,
    Receiver,
    Settings,
    Stream,
    Transmitter,
    Trial,
    Verdict,
)

if TYPE_CHECKING:
    from ..arrays import Array
    from ..io.signals import Signal

_SPEECH = Stream("speech", Medium.SOUND, 8000, "speech")
_BITS = Stream("bits", Medium.BITS, 700, "payload bits, one per byte, 56 a frame")
_DIVERSITY = Option("diversity", "7 carriers instead of 14; FreeDV does not use this", True)
_INTELLIGIBLE_ERROR_RATE = 0.02


def _band(settings: Settings) -> tuple[float, float]:
    from ..modems.cohpsk.waveform import band

    return band(settings["tone"])


def _build_receiver(signal: Signal, settings: Settings, wanted: frozenset[str]) -> Built:
    from ..blocks.cohpsk.receiver import cohpsk_receiver, cohpsk_voice_receiver

    arguments = {**signal.block_arguments, "sideband": signal.sideband, **settings}
    if "speech" in wanted:
        return Built(cohpsk_voice_receiver(**arguments), {"speech": 0, "bits": 1, "symbols": 2})
    arguments.pop("soft_decoding", None)
    return Built(cohpsk_receiver(**arguments), {"bits": 0, "symbols": 1})


def _build_transmitter(signal: Signal, settings: Settings, stream: str | None) -> Built:
    from ..blocks.cohpsk.transmitter import cohpsk_transmitter, cohpsk_voice_transmitter

    arguments = {**signal.block_arguments, "sideband": signal.sideband, **settings}
    if stream == "speech":
        return Built(cohpsk_voice_transmitter(**arguments), {"bits": 1})
    return Built(cohpsk_transmitter(**arguments))


def _demo_speech() -> Array:
    from ..io.demo_speech import demo_speech

    return demo_speech()


def _judge(trial: Trial) -> Verdict:
    from ..io.demo_speech import WORDS
    from ..modems.cohpsk.scoring import count_errors

    sent = trial.sent["bits"]
    wrong = count_errors(sent, trial.received["bits"])
    spoken, heard = (len(side["speech"]) / _SPEECH.rate for side in (trial.sent, trial.received))
    return Verdict(
        sent=f'"{WORDS}" ({spoken:.1f} s of speech)',
        decoded=f"{heard:.1f} s of speech, with {wrong} of {len(sent)} bits wrong",
        is_good=wrong <= _INTELLIGIBLE_ERROR_RATE * len(sent),
    )


MODES = [
    Mode(
        name="cohpsk",
        aliases=("freedv700c",),
        summary="FreeDV 700C digital voice",
        blocks={
            "_native": ["cohpsk_demodulator"],
            "blocks.cohpsk.receiver": ["cohpsk_receiver", "cohpsk_voice_receiver"],
            "blocks.cohpsk.source_decoder": ["cohpsk_source_decoder"],
            "blocks.cohpsk.transmitter": [
                "cohpsk_modulator",
                "cohpsk_transmitter",
                "cohpsk_voice_transmitter",
            ],
            "blocks.cohpsk.vocoder": ["cohpsk_vocoder"],
        },
        voice="speech",
        skimming="modems.cohpsk.listeners",
        audio_rate=8000,
        iq_rate=8000,
        snr_bandwidth=3000,
        receiver=Receiver(
            build=_build_receiver,
            example="recording.wav --speech speech.wav",
            streams=(replace(_SPEECH, plays_by_default=True), _BITS),
            options=(
                Option("tone", "the signal's centre, within 150 Hz", 1500, parse_hz, metavar="HZ"),
                Option("mirrored", "the signal was received on the wrong sideband", False),
                _DIVERSITY,
                Option("soft_decoding", "speak the bits as they came, errors and all", True),
            ),
            hint="The signal should fill 730 to 2190 Hz, give or take 150 (see --tone). Check the "
            "sideband (--sideband for I/Q, --mirrored for audio) and the sample rate (some "
            "programs write 7500 Hz). Other FreeDV modes, such as 700D, are not 700C.",
            band=_band,
        ),
        transmitter=Transmitter(
            build=_build_transmitter,
            example="signal.wav --speech speech.wav",
            streams=(_SPEECH, _BITS),
            options=(Option("clip", "leave the peaks in, at 8 dB less power", True), _DIVERSITY),
        ),
        demo=Demo(snr_db=2, judge=_judge, stream="speech", samples=_demo_speech),
    )
]
