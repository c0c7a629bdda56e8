import Levenshtein
import pytest
from gnuradio.modemkit.io.error_rate import ErrorRate
from hypothesis import given
from hypothesis import strategies as st


def errors_in(received, sent):
    rate = ErrorRate()
    rate.note_sent(sent, 0)
    rate.note_sent("on its way", 1)
    rate.note_received(received, 2)
    assert rate.at(2) == (0, 0)
    return rate.at(3)


@pytest.mark.parametrize(
    ("received", "errors"),
    [("tail CQ  DE\nN0CALL on i", 0), ("cq dx n0call", 1), ("cq de n0c*a*ll", 2), ("", 12)],
)
def test_wrong_missing_and_invented_characters_count(received, errors):
    assert errors_in(received, "cq de N0CALL\n") == (errors, 12)


@given(st.text("ABC", max_size=9), st.text("ABC", min_size=1, max_size=9))
def test_it_is_the_distance_to_the_nearest_part(received, sent):
    ends = range(len(received) + 1)
    nearest = min(Levenshtein.distance(sent, received[a:b]) for a in ends for b in ends)
    assert errors_in(received, sent)[0] == nearest


def test_old_errors_are_forgotten():
    rate = ErrorRate()
    for second in range(40):
        rate.note_sent(f"line {second}\n", second)
        rate.note_received(f"line {second}\n" * (second > 15), second + 0.5)
    errors, count = rate.at(40)
    assert errors == 0 and count > 100
