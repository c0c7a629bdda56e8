"""Arguments that several subcommands share."""

import argparse
import re
import sys
from collections.abc import Callable, Iterable
from typing import Any, NoReturn, TypeAlias

from ..errors import RefusalError
from ..io.signals import Hints
from ..modes.entry import Medium, Mode, Option, Settings, Stream
from ..parsing import parse_hz, parse_with
from .suggestions import nearest

Commands: TypeAlias = "argparse._SubParsersAction[Parser]"
# As in io/encodings.py, which would load NumPy.
IQ_FORMATS = ("cu8", "cs8", "cu16", "cs16", "cf32")
_FORMATS = ("u8", "s8", "s16", "f32", *IQ_FORMATS)
FORMS = (
    "a .wav, .flac, .ogg or .mp3 file; I/Q as .cu8, .cs8, .cs16, .cf32 or .sigmf-meta; "
    "to read, also .m4a, .aac, .webm, .sdriq, .C16 or .sigmf; "
    "16-bit audio as .raw or, for a pipe, -; audio:[DEVICE] for the sound card; or a radio: "
    "hackrf, rad1o, rtlsdr, sdrplay, soapy:ARGS, osmosdr:ARGS, rtltcp:HOST:PORT"
)
KEY_LINES = "or rts:PORT or dtr:PORT for a serial line on a transceiver's key jack"


class _Formatter(argparse.HelpFormatter):
    def _fill_text(self, text: str, width: int, indent: str) -> str:
        """An example stays on one line, so that it can be copied."""
        return text if text.startswith("example: ") else super()._fill_text(text, width, indent)


class Parser(argparse.ArgumentParser):
    def __init__(self, example: str = "", **options: Any) -> None:
        # An abbreviated flag would stop working when a later one shares its start.
        epilog = f"example: {example}" if example else None
        super().__init__(allow_abbrev=False, epilog=epilog, **options)
        self.formatter_class = _Formatter
        self._negative_number_matcher = re.compile(r"-\.?\d")  # so that -36k is no flag

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        """Refuses what it does not know itself, so that the help that it names is the right one."""
        words = list(sys.argv[1:] if args is None else args)
        below = next((a for a in self._actions if isinstance(a, argparse._SubParsersAction)), None)
        for index, word in enumerate(words):
            if word in ("--", "-h", "--help"):
                break
            flag = word.partition("=")[0]
            if re.fullmatch(r"--\S+|-[a-zA-Z]{3,}", flag):
                self._require_flag(flag)
            elif below and not word.startswith("-"):
                words[index] = self._subcommand(word, below)
                break
        namespace, left_over = super().parse_known_args(words, namespace)
        if left_over:
            self.error(f"unrecognized arguments: {' '.join(left_over)}")
        return namespace, left_over

    def error(self, message: str) -> NoReturn:
        self._refuse(f"{message}; see `{self.prog} --help`")

    def _require_flag(self, flag: str) -> None:
        if flag not in self._option_string_actions:
            if meant := nearest(flag, self._option_string_actions):
                self._suggest("option", flag, meant, self.prog)
            self.error(f"there is no option {flag!r}")

    def _subcommand(self, word: str, below: Commands) -> str:
        if word.lower() not in below.choices and (meant := nearest(word, below.choices)):
            self._suggest(str(below.metavar).lower(), word, meant, below.choices[meant].prog)
        return word.lower()

    def _check_value(self, action: argparse.Action, value: Any) -> None:
        choices = [str(choice) for choice in action.choices or ()]
        if str(value) not in choices and (meant := nearest(str(value), choices)):
            self._suggest(action.dest.replace("_", " "), value, meant, self.prog)
        super()._check_value(action, value)

    def _suggest(self, kind: str, word: str, meant: str, call: str) -> NoReturn:
        self._refuse(f"there is no {kind} {word!r}; did you mean {meant}? See `{call} --help`")

    def _refuse(self, message: str) -> NoReturn:
        self.exit(2, f"modemkit: {message}.\n")


def _with_reasons(parse: Callable[[str], Any]) -> Callable[[str], Any]:
    """`parse` as an argument type whose own error message is shown."""

    def convert(text: str) -> Any:
        try:
            return parse_with(parse, text)
        except RefusalError as error:
            raise argparse.ArgumentTypeError(str(error).rstrip(".")) from None
        except (ValueError, TypeError) as bug:  # which argparse would blame on the user
            raise RuntimeError(f"Reading {text!r} failed.") from bug

    return convert


def _parse_rate(text: str) -> float:
    if (rate := parse_hz(text)) <= 0:
        raise RefusalError(f"a sample rate must be above 0, not {text}")
    return rate


# The keywords of an argument that is a frequency, or a rate or width.
HERTZ: dict[str, Any] = {"type": _with_reasons(parse_hz), "metavar": "HZ"}
RATE: dict[str, Any] = {"type": _with_reasons(_parse_rate), "metavar": "HZ"}


def add_mode_parser(
    modes: Commands, mode: Mode, verb: str, example: str, run: Callable[..., None]
) -> Parser:
    """`example` is a call from the argument after the mode's name on."""
    parser = modes.add_parser(
        mode.name, aliases=mode.aliases, help=mode.summary, description=f"{verb} {mode.summary}."
    )
    parser.epilog = f"example: {parser.prog} {example}"
    parser.set_defaults(run=run, mode=mode)
    return parser


def places_for(stream: Stream) -> str:
    return "a file or -" if stream.medium is Medium.BITS else "a file, - or audio:"


def add_signal_arguments(
    parser: Parser, reading: bool, has_sideband: bool = True, both_ways: bool = False
) -> None:
    group = parser.add_argument_group("the signal")
    add: Callable[..., Any] = group.add_argument
    add("--rate", **RATE, help="sample rate, such as 48k")
    add("--format", choices=_FORMATS, help="of samples with no header; those with a c are I/Q")
    either = group.add_mutually_exclusive_group().add_argument
    either("--iq", dest="is_iq", action="store_const", const=True, help="two channels are I and Q")
    either("--audio", dest="is_iq", action="store_const", const=False, help="it is audio")
    if reading:
        add("--channel", choices=("left", "right"), help="of stereo audio (default: both, mixed)")
    add("--freq", **HERTZ, help="the dial frequency in I/Q or of a --rig, such as 14.236M")
    add("--offset", **HERTZ, help="the dial's distance from the centre of I/Q")
    add("--centre", "--center", **HERTZ, help="the centre frequency of I/Q")
    if has_sideband:
        add(
            "--sideband",
            choices=("upper", "lower"),
            default="upper",
            help="in I/Q (default: upper)",
        )
    add_radio_arguments(parser, receives=reading, transmits=both_ways or not reading)


def add_radio_arguments(parser: Parser, receives: bool, transmits: bool) -> None:
    add: Callable[..., Any] = parser.add_argument_group("a radio").add_argument
    switch = {"action": "store_const", "const": True}
    gains = {"action": "append", "metavar": "STAGE=DB"}
    add("--backend", choices=("soapy", "osmosdr"), help="of a radio given by name (default: soapy)")
    add("--gain", **gains, help="such as LNA=24,VGA=20; a number alone sets the main stage")
    if receives and transmits:
        add("--tx-gain", **gains, help="the same for transmitting")
    add("--amp", **switch, help=f"turn a HackRF's amplifier on{' to transmit' * transmits}")
    add("--ppm", type=float, help="by which its crystal is fast")
    add("--bias-tee", **switch, help="send power up the antenna lead, until the end of the run")
    if receives:
        add("--agc", **switch, help="let it set its own gain")
        add("--direct-sampling", choices=("off", "i", "q"), help="for an RTL-SDR below 24 MHz")
    if transmits:
        add(
            "--time-limit",
            type=float,
            metavar="S",
            help="of each burst; 0 for none (default: 180, but none on a plain sound card)",
        )


def add_transceiver_arguments(
    parser: Parser, transmits: bool, has_shift: bool = False, has_level: bool = True
) -> None:
    add: Callable[..., Any] = parser.add_argument_group("a transceiver").add_argument
    use = ", and keys it" * transmits
    add("--rig", metavar="HOST[:PORT]", help=f"Hamlib's rigctld, which has its dial{use}")
    if not transmits:
        return
    add(
        "--ptt",
        metavar="HOW",
        help="rig or data, by CAT; rts:PORT or dtr:PORT; cm108[:DEVICE[:GPIO]]; or vox "
        "(default: rig if there is one, or else vox)",
    )
    add("--ptt-lead", type=float, metavar="S", help="before the first sample (default: 0.05)")
    if has_level:
        add("--tx-level", type=float, default=0, metavar="DB", help="-60 to 0, for any OUTPUT")
    if has_shift:
        add("--shift", **HERTZ, default=0, help="to a repeater's input, such as -600k")


def hints_from(arguments: argparse.Namespace, transmit: bool = False) -> Hints:
    given = {name: value for name, value in vars(arguments).items() if value is not None}
    one_way = ("time_limit",) if transmit else ("agc", "direct_sampling")
    radio = {
        name: given[name] for name in ("backend", "ppm", "bias_tee", *one_way) if name in given
    }
    is_two_way = "tx_gain" in arguments
    gains = given.get("tx_gain" if transmit and is_two_way else "gain", [])
    if given.get("amp") and (transmit or not is_two_way):
        gains = [*gains, "AMP=14"]
    if gains:
        radio["gains"] = ",".join(gains)
    names = "rate", "format", "is_iq", "channel", "centre", "freq", "offset", "sideband"
    keys = {"rig": "rig", "ptt": "ptt", "ptt_lead": "lead"}
    transceiver = {key: given[name] for name, key in keys.items() if name in given}
    return Hints(
        radio=radio,
        transceiver=transceiver,
        **{name: given[name] for name in names if name in given},
    )


def add_options(parser: Parser, options: Iterable[Option]) -> None:
    for option in options:
        flag = option.name.replace("_", "-")
        common: dict[str, Any] = {"dest": option.name, "default": option.default}
        if isinstance(option.default, bool):
            flag = f"no-{flag}" if option.default else flag
            common |= {"action": "store_const", "const": not option.default, "help": option.help}
        else:
            default = "" if option.default is None else f" (default: {option.default})"
            common |= {"type": _with_reasons(option.parse), "help": option.help + default}
            common |= {"choices": option.choices, "metavar": option.metavar}
            common |= {"required": option.required}
        parser.add_argument(f"--{flag}", **common)


def settings_from(arguments: argparse.Namespace, options: Iterable[Option]) -> Settings:
    given = {option.name: getattr(arguments, option.name) for option in options}
    return {name: value for name, value in given.items() if value is not None}


def add_quiet(parser: Parser) -> None:
    parser.add_argument("-q", "--quiet", action="store_true", help="show only warnings and errors")
