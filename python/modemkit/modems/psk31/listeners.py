"""How the skimmer listens for PSK31."""

from functools import partial

from ...survey.skimmer.listener import Listener
from ...survey.skimmer.shapes import Hump
from .demodulator import Demodulator
from .waveform import VARIANTS

LISTENERS = [
    Listener(
        open=partial(Demodulator, variant, True),
        rate=variant.narrow_rate,
        band=(-0.8 * variant.baud, 0.8 * variant.baud),
        shape=Hump(variant.baud),
    )
    for variant in VARIANTS.values()
]
