"""Morse's entry in the registry."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..errors import RefusalError, require_range
from ..modems.morse.code import ALPHABETS, USUAL_ALPHABET, codes_of
from ..modems.morse.waveform import (
    AMPLITUDE,
    DIT_SECONDS_AT_1_WPM,
    FASTEST_WPM,
    MODE,
    SAMPLE_RATE,
    SLOWEST_WPM,
    SNR_BANDWIDTH,
    USUAL_TONE,
    USUAL_WPM,
)
from ..parsing import parse_hz
from .entry import (
    Built,
    Contact,
    Demo,
    Layout,
    Medium,
    Messages,
    Mode,
    Option,
    Panel,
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

_DIT_MS = Option(
    "dit_ms", "the speed as the length of a dit (default: from the WPM)", None, float, metavar="MS"
)
_ALPHABET = Option(
    "alphabet", "the letters that the codes stand for", USUAL_ALPHABET, choices=tuple(ALPHABETS)
)
_DEMO_TEXT = "CQ CQ DE N0CALL = 5 WATTS AND A WIRE <SK>"


def _arguments(signal: Signal, settings: Settings) -> dict[str, Any]:
    given = dict(settings)
    if "dit_ms" in given:
        if "wpm" in given:
            raise RefusalError("--wpm and --dit-ms both set the speed; give one of them.")
        ms_at_1_wpm = 1000 * DIT_SECONDS_AT_1_WPM
        require_range(
            "dit", given["dit_ms"], ms_at_1_wpm / FASTEST_WPM, ms_at_1_wpm / SLOWEST_WPM, "ms"
        )
        given["wpm"] = ms_at_1_wpm / given.pop("dit_ms")
    return {**signal.block_arguments, "sideband": signal.sideband, **given}


def _check_text(message: bytes, settings: Settings) -> None:
    codes_of(message, settings.get("alphabet", USUAL_ALPHABET))


def _band(settings: Settings) -> tuple[float, float]:
    return (settings["tone"] - 50, settings["tone"] + 50) if settings.get("tone") else (-3000, 3000)


def _build_receiver(signal: Signal, settings: Settings, wanted: frozenset[str]) -> Built:
    from ..blocks.morse.receiver import morse_receiver
    from ..modems.morse.eye import SAMPLES_PER_DIT

    receiver = morse_receiver(**_arguments(signal, settings), sound="sound" in wanted)
    names = [name for name in ("sound", "eye") if name in wanted]
    return Built(receiver, {name: port for port, name in enumerate(names)}, SAMPLES_PER_DIT)


def _build_transmitter(signal: Signal, settings: Settings, stream: str | None) -> Built:
    from ..blocks.morse.transmitter import morse_transmitter

    return Built(morse_transmitter(**_arguments(signal, settings)))


def _judge(trial: Trial) -> Verdict:
    decoded = "".join(event.text for event in trial.events)
    return Verdict(_DEMO_TEXT, decoded, is_good=decoded == _DEMO_TEXT)


MODES = [
    Mode(
        name=MODE,
        summary="Morse code (CW) as text",
        blocks={
            "blocks.morse.receiver": ["morse_decoder", "morse_demodulator", "morse_receiver"],
            "blocks.morse.transmitter": ["morse_keyer", "morse_transmitter"],
        },
        audio_rate=SAMPLE_RATE,
        iq_rate=SAMPLE_RATE,
        snr_bandwidth=SNR_BANDWIDTH,
        skimming="modems.morse.listeners",
        receiver=Receiver(
            build=_build_receiver,
            panel=Panel(Layout.KEYING),
            band=_band,
            example="recording.wav",
            streams=(Stream("sound", Medium.SOUND, SAMPLE_RATE, "the tone"),),
            options=(
                Option(
                    "tone",
                    "the pitch, within 50 Hz (default: the strongest signal's)",
                    None,
                    parse_hz,
                    metavar="HZ",
                ),
                Option("wpm", "the speed, within a fifth (default: any)", None, float, metavar="N"),
                _DIT_MS,
                _ALPHABET,
            ),
            hint="It needs a few characters at 5 to 60 WPM. Leave --tone and --wpm out to search "
            "every pitch and speed.",
        ),
        transmitter=Transmitter(
            build=_build_transmitter,
            example='signal.wav --text "CQ CQ DE N0CALL <KN>"',
            messages=Messages(Unit.TEXT, _check_text),
            is_on_off=True,
            options=(
                Option(
                    "tone",
                    "the pitch; in I/Q, 0 keys the dial itself",
                    USUAL_TONE,
                    parse_hz,
                    metavar="HZ",
                ),
                Option("wpm", f"words a minute (default: {USUAL_WPM})", None, float, metavar="N"),
                _DIT_MS,
                Option(
                    "farnsworth",
                    "space the characters out to this overall speed (default: no extra space)",
                    None,
                    float,
                    metavar="WPM",
                ),
                _ALPHABET,
            ),
        ),
        contact=Contact(
            adif=lambda settings: ("CW", ""),
            own_options=("wpm",),
            followed_options=("alphabet",),
            ligature="<[A-Za-z0-9]{0,12}>?",
        ),
        demo=Demo(snr_db=-8, judge=_judge, messages=[_DEMO_TEXT.encode()], power=AMPLITUDE**2 / 2),
    )
]
