"""The greatest of each value's neighbours."""

import numpy as np

from ..arrays import Array


def sliding_max(values: Array, reach: int) -> Array:
    """Over `reach` places either side, as far as there are any."""
    width, covered = 2 * reach + 1, 1
    greatest = np.pad(values, reach, mode="edge")
    while covered < width:
        step = min(covered, width - covered)
        greatest = np.maximum(greatest[:-step], greatest[step:])
        covered += step
    return greatest
