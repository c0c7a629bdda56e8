"""Text on its way from a typist to a transmitter."""

from gnuradio.modemkit.flows.transmission import typed_text
from gnuradio.modemkit.modes import mode_named


def typed_in(mode):
    return typed_text(mode_named(mode), {}, lambda piece: None)


def pieces_of(typed):
    return [piece.decode() for piece in iter(typed.read, b"")]


def test_a_prosign_waits_for_its_end_and_what_has_no_code_is_left_out(caplog):
    typed = typed_in("morse")
    typed.add("7#3<SO")
    assert pieces_of(typed) == ["7", "3"] and typed.wants_more
    assert "no code for '#'" in caplog.text
    typed.add("S><")
    assert pieces_of(typed) == ["<SOS>"]
    typed.close()
    assert typed.read() is None


def test_a_backspace_goes_out_only_for_what_has_and_only_within_the_line():
    typed = typed_in("psk31")
    typed.add("a\nbc")
    pieces_of(typed)
    typed.add("d")
    assert [typed.take_back() for _ in range(4)] == [True, True, True, False]
    assert pieces_of(typed) == ["\b", "\b"] and not typed.take_back()


def test_a_mode_with_no_backspace_cannot_take_back_what_has_gone():
    typed = typed_in("morse")
    typed.add("ab")
    assert typed.read() == b"a" and typed.take_back() and not typed.take_back()
    assert typed.read() == b""
