"""The analog modes' entries in the registry."""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING, Any

from ..parsing import parse_hz
from .entry import (
    Built,
    Medium,
    Mode,
    Option,
    Receiver,
    Settings,
    Stream,
    Transmitter,
)
from .speech_demo import speech_demo

if TYPE_CHECKING:
    from ..io.signals import Signal

_RECEIVERS, _TRANSMITTERS = "blocks.analog.receivers", "blocks.analog.transmitters"
_SOUND = Stream("sound", Medium.SOUND, 16000, "the sound")
_SIDEBAND_MODES = {"upper": "usb", "lower": "lsb"}
SQUELCH = Option(
    "squelch", "mute below this level, in dBFS", None, float, metavar="DB", limits=(-120, 0)
)


def _bandwidth(default: float, limits: tuple[float, float]) -> Option:
    help = "of the channel filter"
    return Option("bandwidth", help, default, parse_hz, metavar="HZ", limits=limits)


def _band(name: str, settings: Settings, is_mirrored: bool) -> tuple[float, float]:
    low, high = _block(_RECEIVERS, name).band(settings["bandwidth"])
    return (-high, -low) if is_mirrored else (low, high)


def _block(module: str, name: str) -> Any:
    return getattr(import_module(f"..{module}", __package__), name)


def _make(module: str, name: str, signal: Signal, settings: Settings) -> Any:
    block = _block(module, name)
    return block(samp_rate=signal.rate, offset=signal.offset, sound_rate=_SOUND.rate, **settings)


def _from_transceiver(name: str, signal: Signal, settings: Settings) -> Any:
    from ..blocks.analog.speech import SpeechReceiver
    from ..modems.analog.squelch import Squelch
    from ..modems.analog.subtone_detector import SubtoneDetector
    from ..modems.analog.subtones import subtone_of
    from ..modems.analog.voice import FM_RATE

    wanted = subtone_of(settings.get("ctcss"), settings.get("dcs"))
    subtones = SubtoneDetector(is_fm=False, wanted=wanted) if name == "nfm" else None
    squelch = Squelch(name, FM_RATE, settings.get("squelch"), subtones=subtones)
    return SpeechReceiver(signal.rate, _SOUND.rate, squelch)


def _to_transceiver(signal: Signal, settings: Settings) -> Any:
    from ..blocks.analog.speech import SpeechTransmitter
    from ..modems.analog.subtones import subtone_of

    subtone = subtone_of(settings.get("ctcss"), settings.get("dcs"))
    return SpeechTransmitter(signal.rate, _SOUND.rate, subtone)


def _receiver(name: str, options: tuple[Option, ...], **fixed: str) -> Receiver:
    mode = _SIDEBAND_MODES[fixed["sideband"]] if fixed else name.removesuffix("_receiver")

    def build(signal: Signal, settings: Settings, wanted: frozenset[str]) -> Built:
        if not signal.is_iq:
            return Built(_from_transceiver(mode, signal, settings), {"sound": 0})
        return Built(_make(_RECEIVERS, name, signal, {**settings, **fixed}), {"sound": 0})

    return Receiver(
        build=build,
        example="recording.sigmf-meta --offset 25k --sound heard.wav",
        hint="The squelch never opened; check the frequency, or set --squelch lower.",
        streams=(replace(_SOUND, plays_by_default=True),),
        options=(*options, SQUELCH),
        band=lambda settings: _band(name, settings, fixed.get("sideband") == "lower"),
        plays_sideband=fixed.get("sideband"),
    )


def _transmitter(name: str, options: tuple[Option, ...] = (), **fixed: str) -> Transmitter:
    return Transmitter(
        build=lambda signal, settings, stream: Built(
            _make(_TRANSMITTERS, name, signal, {**settings, **fixed})
            if signal.is_iq
            else _to_transceiver(signal, settings)
        ),
        example="signal.sigmf-meta --sound speech.wav",
        streams=(_SOUND,),
        options=options,
    )


def _mode(
    name: str,
    summary: str,
    blocks: dict[str, list[str]],
    receiver: Receiver,
    transmitter: Transmitter | None = None,
    snr_db: float = 20,
) -> Mode:
    return Mode(
        name=name,
        summary=summary,
        blocks=blocks,
        audio_rate=None,
        iq_rate=48000,
        snr_bandwidth=3000,
        receiver=receiver,
        transmitter=transmitter,
        demo=speech_demo(_SOUND, snr_db) if transmitter else None,
        has_sideband=False,
        voice="sound" if transmitter else None,
    )


def _sideband_mode(sideband: str) -> Mode:
    return _mode(
        _SIDEBAND_MODES[sideband],
        f"{sideband} sideband",
        {_RECEIVERS: ["ssb_receiver"], _TRANSMITTERS: ["ssb_transmitter"]},
        _receiver("ssb_receiver", (_bandwidth(2700, (500, 3000)),), sideband=sideband),
        _transmitter("ssb_transmitter", sideband=sideband),
    )


def _subtones(verb: str) -> tuple[Option, Option]:
    return (
        Option(
            "ctcss", f"{verb} this tone, such as 88.5 (default: none)", None, float, metavar="HZ"
        ),
        Option(
            "dcs", f"{verb} this code, such as 023 or 023I (default: none)", None, metavar="CODE"
        ),
    )


_DEVIATION = Option("deviation", "at full scale", 2500, parse_hz, metavar="HZ")
_TONE = Option("tone", "the pitch to listen at", 700, parse_hz, metavar="HZ")

MODES = [
    _mode(
        "am",
        "amplitude modulation",
        {_RECEIVERS: ["am_receiver"], _TRANSMITTERS: ["am_transmitter"]},
        _receiver("am_receiver", (_bandwidth(9000, (2000, 13000)),)),
        _transmitter("am_transmitter"),
        snr_db=45,
    ),
    _mode(
        "nfm",
        "narrow FM",
        {_RECEIVERS: ["nfm_receiver"], _TRANSMITTERS: ["nfm_transmitter"]},
        _receiver("nfm_receiver", (_bandwidth(14000, (5000, 20000)), *_subtones("open only for"))),
        _transmitter("nfm_transmitter", (_DEVIATION, *_subtones("send"))),
        snr_db=35,
    ),
    _sideband_mode("upper"),
    _sideband_mode("lower"),
    _mode(
        "cw",
        "Morse as a tone to listen to",
        {_RECEIVERS: ["cw_receiver"]},
        replace(_receiver("cw_receiver", (_TONE, _bandwidth(400, (50, 1000)))), text_mode="morse"),
    ),
]
