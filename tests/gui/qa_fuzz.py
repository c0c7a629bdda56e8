"""Any macro is filled in or refused, and the simulated station can send its answer to any text."""

from gnuradio.modemkit.gui.macros import FIELDS, Macro, expand
from gnuradio.modemkit.gui.practice import Dialogue
from gnuradio.modemkit.modes import all_modes
from hypothesis import given
from support.fuzz import made_of, unless_refused


@given(made_of("{", "}", "tx", "call", "{call}", "{RX}", "{name}", "\\1", "é", " "))
def test_macro(text):
    plain, hostile = (
        unless_refused(expand, Macro("M", text), dict.fromkeys(FIELDS, value))
        for value in ("#", "{log}\\1")
    )
    assert hostile == (plain and (plain[0].replace("#", "{log}\\1"), plain[1]))


@given(made_of("de ", "n1call", "N0CALL", "/", " ", "5NN", "73", "agn", "ß", "٣", "<", "\n"))
def test_dialogue(text):
    dialogue = Dialogue()
    answers = dialogue.answer(text) + dialogue.answer(text)
    for mode in all_modes():
        if mode.is_typed:
            mode.transmitter.messages.check(answers.encode(), {})
