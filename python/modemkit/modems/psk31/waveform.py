"""The six variants of the signal."""

from dataclasses import dataclass

from ...errors import require_choice, require_range

MODE = "psk31"
AUTO = "auto"  # in place of a variant, for a receiver
SAMPLE_RATE = 8000
SNR_BANDWIDTH = 2500  # Hz
HIGHEST_TONE = 3900  # Hz either side of the dial


@dataclass(frozen=True)
class Variant:
    name: str
    baud: float
    quadrature: bool

    @property
    def narrow_rate(self) -> int:
        """Of the samples that a `Demodulator` takes: 16 a symbol."""
        return round(16 * self.baud)


VARIANTS = {
    f"{phases}{speed}": Variant(f"{phases}{speed}", baud, phases == "qpsk")
    for phases in ("bpsk", "qpsk")
    for speed, baud in ((31, 31.25), (63, 62.5), (125, 125.0))
}


def variant_named(name: str) -> Variant:
    require_choice("variant", name, VARIANTS)
    return VARIANTS[name]


def variant_to_receive(name: str) -> Variant | None:
    """None stands for whichever is heard."""
    require_choice("variant", name, [AUTO, *VARIANTS])
    return VARIANTS.get(name)


def require_tone(tone: float) -> None:
    require_range("tone", tone, -HIGHEST_TONE, HIGHEST_TONE, "Hz")
