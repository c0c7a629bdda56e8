"""Which samples the scanner takes for fresh, when the stream begins with a queue."""

import pytest
from gnuradio.modemkit.survey.scanner.staleness import StaleSamples

RATE, BLOCK, SETTLE = 1e6, 10_000, 0.1


def first_fresh_time(queued, reading_speed):
    """When the first sample that is kept was taken, in seconds after a retune."""
    now, arrived = queued, BLOCK
    stale = StaleSamples(RATE, SETTLE, lambda: now)
    stale.note_arrival(BLOCK)
    stale.note_retune()
    while stale.first_fresh() >= arrived:
        arrived += BLOCK
        now = max(now + BLOCK / RATE / reading_speed(now - queued), arrived / RATE)
        stale.note_arrival(BLOCK)
    return stale.first_fresh() / RATE - queued


@pytest.mark.parametrize("queued", [0.01, 0.2, 0.8])
@pytest.mark.parametrize(
    "reading_speed",
    [lambda _: 100, lambda _: 1.3, lambda seconds: 0.5 if seconds < 1 else 3],
    ids=["fast", "slow", "starved at first"],
)
def test_a_queue_at_the_start_is_discarded(queued, reading_speed):
    assert first_fresh_time(queued, reading_speed) >= SETTLE - BLOCK / RATE


def test_a_reader_that_never_keeps_up_is_given_samples_in_the_end():
    assert first_fresh_time(0.01, lambda _: 0.5) > 0
