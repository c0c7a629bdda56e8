"""Samples that are no signal. A single one would stay in a recursive filter for ever."""

import numpy as np

from ..arrays import Array

LARGEST_SAMPLE = 1e12  # beyond it, powers would overflow a float


def without_faults(samples: Array) -> Array:
    """`samples`, with zeros for those that are not numbers or absurdly large."""
    with np.errstate(all="ignore"):
        # The parts are tested first, since the magnitude of a complex number is slow to find.
        parts = np.ascontiguousarray(samples).view(samples.real.dtype)
        if np.abs(parts).max(initial=0) < LARGEST_SAMPLE / 2:
            return samples
        return np.where(np.abs(samples) < LARGEST_SAMPLE, samples, samples.dtype.type(0))
