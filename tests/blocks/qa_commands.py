import pmt
import pytest
from gnuradio.modemkit.blocks.commands import clicked_tuning, message_settings
from gnuradio.modemkit.errors import RefusalError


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


@pytest.mark.parametrize(
    "message", [pmt.to_pmt({"gain": 20}), pmt.cons(pmt.intern("gain"), pmt.from_long(20))]
)
def test_a_setting_comes_as_a_dictionary_or_a_pair(message):
    assert message_settings(message, ("freq", "gain")) == {"gain": 20}


@pytest.mark.parametrize("value", [{"gain": 20, "rate": 1}, "gain", 20, None])
def test_any_other_message_is_refused(value):
    with pytest.raises(RefusalError, match="not a dictionary of freq, gain"):
        message_settings(pmt.to_pmt(value), ("freq", "gain"))
