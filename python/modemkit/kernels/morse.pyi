"""The Morse decoder, built from lib/morse/."""

from collections.abc import Sequence

from ..arrays import Array

SAMPLE_RATE: int
OWN_HZ: float  # either side of a signal: its own keying fills so much
RETUNING_STEP_HZ: float
SPECTRUM_SIZE: int

def amplitude_spectra(pieces: Array, first_bin: int, bins: int) -> Array:
    """Of each row of `SPECTRUM_SIZE` samples, behind a Hann window. Bins may be negative."""

class Report:
    """A character or, if `symbol` is -1, a status."""

    in_sync: bool
    start: float  # s from the first sample
    end: float
    hz: float
    wpm: float
    snr_db: float  # key down, in 2500 Hz
    symbol: int  # a row of the table
    starts_word: bool
    confidence: float  # the posterior probability of the symbol
    code: str  # the dits and dahs that were heard

class Language:
    """Each kind of word has its share of all words, and a speller's odds and next states."""

    def __init__(
        self, kinds: Sequence[tuple[float, Array, Array]], signs: Sequence[int]
    ) -> None: ...

class Decoder:
    """Takes complex samples at any level, with a signal within `reach_hz` of zero.

    The table pairs each code with how often it is sent. The empty code stands for all that are not
    listed, and one that ends in "+" may repeat its last element.
    """

    def __init__(
        self,
        table: Sequence[tuple[str, float]],
        language: Language,
        reach_hz: float,
        slowest_wpm: float,
        fastest_wpm: float,
        in_crowd: bool = False,
    ) -> None: ...
    def process(self, samples: Array) -> list[Report]: ...
    @property
    def samples_wanted(self) -> int:
        """Before the next reading; so many more can give no report."""

    def retune(self, steps: int) -> None:
        """The input is from now on tuned higher by so many times RETUNING_STEP_HZ."""

    def finish(self) -> list[Report]: ...
    def reset(self) -> list[Report]: ...
