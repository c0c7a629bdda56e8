"""What the source decoder expects of Codec 2 700C frames. scripts/make-speech-model fits it."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from ...arrays import Array
from ...kernels.cohpsk import SourceDecoder

_FIELDS = ("shape", "detail", "level", "pitch")  # in the order sent
# Below 1, since a field's own past has already said part of what the shape says about it.
_COUPLING_EXPONENT = 0.7


def source_decoder() -> SourceDecoder:
    with np.load(Path(__file__).with_name("speech_model.npz")) as model:
        priors = {field: np.exp(model[f"{field}.log_prior"]) for field in _FIELDS}
        return SourceDecoder(
            priors=list(priors.values()),
            transitions=[_conditional(model, field, given=field) for field in _FIELDS],
            couplings=[
                (_conditional(model, field, given="shape") / priors[field]) ** _COUPLING_EXPONENT
                for field in _FIELDS[1:]
            ],
            codebooks=[stage.T * model["codebook_step"] for stage in model["codebooks"]],
        )


def _conditional(model: Mapping[str, Array], field: str, given: str) -> Array:
    """P(value | given), a row for each value of `given`. A field is given its own last value."""

    def weights(part: str) -> Array:
        return np.asarray(model[f"{field}.{given}.{part}"] * model["weight_step"], np.float32)

    # Not by BLAS, whose threads would cost more than the product.
    logits = np.einsum("ik,jk->ij", weights("rows"), weights("columns"))
    if given == field:
        logits += np.diag(weights("repeat"))
    odds = np.exp(logits + model[f"{field}.log_prior"])
    return np.asarray(odds / odds.sum(axis=1, keepdims=True))
