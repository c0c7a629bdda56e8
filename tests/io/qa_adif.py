"""The log of contacts, as PyQSO reads it."""

import os
import resource
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.io.adif import add_to_log, band_of, read_log
from pyqso.adif import ADIF, BANDS, BANDS_RANGES


@pytest.fixture
def path(tmp_path):
    add_to_log(tmp_path / "log.adi", {"CALL": "N0CALL"})
    return tmp_path / "log.adi"


def calls_in(path):
    return [record["CALL"] for record in ADIF().read(path)]


def test_any_text_stays_in_its_field(path):
    add_to_log(path, {"CALL": "N1CALL", "NAME": "<EOR>\n<CALL:2>Łódź\x1b", "FREQ": ""})
    record = {"CALL": "N1CALL", "NAME": "(EOR) (CALL:2)Lodz?"}
    assert ADIF().read(path) == read_log(path) == [{"CALL": "N0CALL"}, record]


def test_the_bands_are_pyqso_s():
    ranges = dict(zip(BANDS[1:], BANDS_RANGES[1:], strict=True))
    for name in ranges.keys() - {"560m"}:
        assert band_of(1e6 * ranges[name][1] - 1) == (name if ranges[name][0] < 11e3 else "")
    assert band_of(14.36e6) == ""


def test_another_program_s_log_is_added_to_through_a_link_and_keeps_its_permissions(path):
    stored = "<eoh>\r\n<call:6:s>N2CALL<notes:5>ä ja<eor>".encode()
    path.write_bytes(stored)
    path.chmod(0o600)
    (link := path.with_name("link.adi")).symlink_to(path)
    add_to_log(link, {"CALL": "N1CALL"})
    assert calls_in(path) == ["N2CALL", "N1CALL"] and path.read_bytes().startswith(stored)
    assert path.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("stored", [b"a letter", b"<CALL:6>N0CALL<EOR><CALL:20>N1<EOR>"])
def test_what_is_no_whole_log_is_left_alone(path, stored):
    path.write_bytes(stored)
    with pytest.raises(RefusalError, match="not an ADIF log"):
        add_to_log(path, {"CALL": "N1CALL"})
    assert path.read_bytes() == stored


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_death_in_the_middle_of_a_record_leaves_the_log_whole(path):
    before = path.read_bytes()
    if not (child := os.fork()):
        try:
            signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_FSIZE, (len(before) + 9,) * 2)
            add_to_log(path, {"CALL": "N1CALL"})
        finally:
            os._exit(0)
    assert os.WTERMSIG(os.waitpid(child, 0)[1]) == signal.SIGXFSZ and path.read_bytes() == before
    add_to_log(path, {"CALL": "N2CALL"})
    assert calls_in(path) == ["N0CALL", "N2CALL"] and list(path.parent.iterdir()) == [path]


def test_writers_at_one_time_lose_nothing(path):
    calls = [f"N{number}CALL" for number in range(1, 9)]
    with ThreadPoolExecutor(4) as writers:
        list(writers.map(lambda call: add_to_log(path, {"CALL": call}), calls))
    assert sorted(calls_in(path)) == ["N0CALL", *calls]
