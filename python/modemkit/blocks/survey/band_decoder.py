"""The skimmer's core, in a block."""

from numpy.typing import DTypeLike

from ...arrays import Array
from ...survey.skimmer.skimmer import Skimmer
from ..pdus import Decoder


class BandDecoder(Decoder):
    def __init__(self, item_type: DTypeLike, core: Skimmer) -> None:
        super().__init__(item_type)
        self._core = core

    def process(self, items: Array) -> None:
        self.publish(self._core.process(items))

    def finish(self) -> None:
        self.publish(self._core.finish())
