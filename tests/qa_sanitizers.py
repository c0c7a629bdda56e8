"""The tests of bad input again, on kernels built with AddressSanitizer and UBSan."""

import subprocess
import sys

import pytest
from support.command import BUILD, ROOT, environment

SANITIZED = BUILD / "sanitized"
KERNELS = sorted(path.stem for path in ROOT.glob("python/modemkit/kernels/[a-z]*.pyi"))
TESTS = {  # files and a selection; by default, the recovery of the mode of that name
    **{name: ("tests/qa_recovery.py", name) for name in KERNELS},
    "cohpsk": (
        "tests/kernels/qa_cohpsk_demodulator.py tests/kernels/qa_cohpsk_source_decoder.py",
        "bad_samples and (nan or 3e) or dropped_samples and 107 or bad_soft_bits",
    ),
    "dsp": ("tests/modems/qa_downconverter.py", "downconverter"),
    "wfm": ("tests/kernels/qa_wfm_equaliser.py", "bad_samples"),
    "morse": (
        "tests/qa_recovery.py tests/modems/qa_morse_crowd.py",
        "morse and not crowd or crowd and faulty",
    ),
}


@pytest.mark.skipif(not SANITIZED.exists(), reason="needs -DMODEMKIT_SANITIZED=ON")
@pytest.mark.parametrize("kernel", TESTS)
def test_kernel_is_clean(kernel):
    libraries = [
        subprocess.check_output(["c++", f"-print-file-name={name}"], text=True).strip()
        for name in ("libasan.so", "libstdc++.so")
    ]
    program = f"""
import sys, pytest
sys.path.insert(0, "{BUILD}/python")
from gnuradio.modemkit import kernels
kernels.__path__.insert(0, "{SANITIZED}")
from gnuradio.modemkit.kernels import {kernel} as kernel
assert kernel.__file__.startswith("{SANITIZED}")
sys.exit(pytest.main(["-qs", *{TESTS[kernel][0].split()}, "-k", "{TESTS[kernel][1]}"]))
"""
    variables = environment(LD_PRELOAD=" ".join(libraries), ASAN_OPTIONS="detect_leaks=0")
    command = [sys.executable, "-c", program]
    done = subprocess.run(command, cwd=ROOT, env=variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
