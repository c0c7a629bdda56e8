"""Points the tests, and the programs that they start, at the build tree."""

import os
import sys
from pathlib import Path

import gnuradio

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.setdefault("MODEMKIT_BUILD", str(ROOT / "build")))

sys.path.insert(0, str(BUILD / "python"))
gnuradio.__path__.insert(0, str(BUILD / "python/gnuradio"))  # ahead of an installed version
os.environ["OPENBLAS_NUM_THREADS"] = "1"
