"""Names for the arrays that pass between the layers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Bits = NDArray[np.uint8]  # one bit per byte
Reals = NDArray[np.float32]
Complexes = NDArray[np.complex64]
