"""What the words of a contact mean, and what the simulated station says to them."""

import pytest
from gnuradio.modemkit.gui.exchange import meaning_of
from gnuradio.modemkit.gui.practice import Dialogue


@pytest.mark.parametrize(
    ("before", "word", "meaning"),
    [
        ("CQ de", "ea8/n1call/p", ("call", "EA8/N1CALL/P")),
        ("ur rst", "5NN", ("received", "599")),
        ("loc", "jo62qm", ("locator", "JO62QM")),
        ("CQ DE GB13AA", "GB13AA", ("call", "GB13AA")),
        ("QTH HR IS PARIS", "PARIS", ("qth", "Paris")),
        ("tnx fer", "call", None),
    ],
)
def test_a_word_goes_to_its_field(before, word, meaning):
    assert meaning_of(word, before) == meaning


def test_the_station_asks_for_what_it_lacks_and_knows_when_to_stop():
    dialogue = Dialogue()
    for said, answer in (
        ("hello", "QRZ?"),
        ("n0call de n1call k", "N1CALL DE N0CALL UR RST"),
        ("agn?", "N1CALL DE N0CALL UR RST"),
        ("fine here", "N1CALL DE N0CALL PSE MY RST"),
        ("ur 57n de n1call", "N1CALL DE N0CALL R TNX FER 579 73"),
    ):
        assert dialogue.answer(said).startswith(answer)
    assert dialogue.answer("73 de n1call sk") == ""
    assert dialogue.answer("N0CALL N2CALL").startswith("N2CALL DE N0CALL UR RST")
