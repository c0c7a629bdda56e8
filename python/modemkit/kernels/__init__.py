"""C++ kernels, built from lib/. They take arrays and know nothing of GNU Radio."""

import numpy as np

from ._build import PYBIND11

# That pair gives wrong numbers and no error.
if PYBIND11 < (2, 12) and int(np.__version__.split(".")[0]) >= 2:
    raise ImportError(
        f"These kernels were built with a pybind11 that is too old for NumPy {np.__version__}; "
        "uninstall that NumPy, and use the system's."
    )
