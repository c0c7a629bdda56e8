"""Taking echoes and neighbours out of a broadcast station, ahead of the discriminator."""

import numpy as np

from ...arrays import Array
from ...kernels import wfm as kernel
from ..base import StreamBlock


class Equaliser(StreamBlock):
    """Complex samples at the kernel's `SAMPLE_RATE`, in and out."""

    def __init__(self) -> None:
        super().__init__(np.complex64, [np.complex64])
        self._kernel = kernel.Equaliser()
        self.restart = self._kernel.restart

    def process(self, items: Array) -> None:
        self.emit(self._kernel.process(items))

    def finish(self) -> None:
        self.emit(self._kernel.flush())
