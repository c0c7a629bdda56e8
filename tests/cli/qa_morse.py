from support.command import modemkit, refusal


def test_cyrillic_goes_both_ways_and_latin_letters_keep_their_codes(folder):
    modemkit("tx", "morse", "x.wav", "--alphabet", "cyrillic", "--text", "ещё раз de n0call")
    heard = modemkit("rx", "morse", "x.wav", "--alphabet", "cyrillic").stdout.decode()
    assert heard.strip() == "ЕЩЕ РАЗ ДЕ Н0ЦАЛЛ"  # noqa: RUF001
    assert modemkit("rx", "morse", "x.wav").stdout.strip() == b"EQE RAZ DE N0CALL"


def test_cyrillic_text_is_refused_with_the_remedy(folder):
    assert "choose cyrillic" in refusal("tx", "morse", "x.wav", "--text", "привет")
