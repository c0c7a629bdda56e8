import pmt
import pytest
from gnuradio.modemkit.blocks.commands import clicked_tuning


@pytest.mark.parametrize(
    ("hz", "is_iq", "sideband", "tuning"),
    [
        (-900, False, "upper", (5000, 900)),
        (5800, True, "upper", (5000, 800)),
        (4200, True, "upper", (5000, -800)),
        (4200, True, "lower", (5000, 800)),
        (8000, True, "upper", (5000, 3000)),
        (9000, True, "upper", (8300, 700)),
        (-9000, True, "lower", (-8300, 700)),
    ],
)
def test_a_click_moves_the_dial_only_when_it_is_out_of_reach(hz, is_iq, sideband, tuning):
    click = pmt.cons(pmt.intern("freq"), pmt.from_double(hz))
    assert clicked_tuning(click, is_iq, sideband, 5000, reach=3000, usual_tone=700) == tuning
