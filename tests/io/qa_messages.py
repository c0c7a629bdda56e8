# ruff: noqa: RUF001
import os

import numpy as np
import pytest
import soundfile
from gnuradio.modemkit.errors import RefusalError
from gnuradio.modemkit.io.byte_input import ByteInput
from gnuradio.modemkit.io.messages import LONGEST_TEXT, ByteMessages, TextMessages

TEXT = "Grüße “73”\n\nde €\n"


def no_digits(message):
    if any(byte in b"0123456789" for byte in message):
        raise RefusalError("it has a digit.")


def stream_of(folder, stored):
    (folder / "x.txt").write_bytes(stored)
    return ByteInput(str(folder / "x.txt"))


def everything(messages):
    return [message for message in iter(messages.read, None) if message]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_text_reads_the_same_however_it_was_saved(tmp_path, encoding, line_end):
    stream = stream_of(tmp_path, TEXT.replace("\n", line_end).encode(encoding))
    assert b"".join(everything(TextMessages(stream, False, len))).decode() == TEXT


FOREIGN = {
    "cp1251": "CQ\nПривет, мир",
    "koi8-r": "CQ\nПривет",
    "gbk": "CQ\n你好世界",
    "cp1250": "CQ\nsłucham",
    "cp1253": "CQ\nΓεια σας",
}


@pytest.mark.parametrize("encoding", FOREIGN)
def test_another_code_page_gets_a_warning_unless_it_is_named(tmp_path, caplog, encoding):
    stored = FOREIGN[encoding].encode(encoding)
    for source in (stream_of(tmp_path, stored), os.fsdecode(stored), FOREIGN[encoding]):
        sent = everything(TextMessages(source, False, len, encoding))
        assert b"".join(sent).decode() == FOREIGN[encoding] and not caplog.text
    everything(TextMessages(stream_of(tmp_path, stored), False, len))
    assert "Line 2 of" in caplog.text and "--encoding" in caplog.text


def test_western_text_gets_no_warning(tmp_path, caplog):
    text = "Grüße, größer, ação, l’été, ¿Qué? 20 °C, m², “oui…” pää"
    sent = everything(TextMessages(stream_of(tmp_path, text.encode("cp1252")), False, len))
    assert b"".join(sent).decode() == text and not caplog.text


@pytest.mark.parametrize(
    ("encoding", "cause"),
    [("utf-8", "Line 2 of .* is not utf-8"), ("klingon", "no encoding"), ("hex", "no encoding")],
)
def test_a_wrong_encoding_is_refused(tmp_path, encoding, cause):
    with pytest.raises(RefusalError, match=cause):
        TextMessages(stream_of(tmp_path, b"a\n\xfc\n"), False, len, encoding).read_ahead()


def test_accents_stored_apart_are_joined():
    assert everything(TextMessages("e\u0301", False, len)) == ["é".encode()]


def test_lines_come_without_ends_or_blanks(tmp_path):
    assert everything(TextMessages(stream_of(tmp_path, b"a\r\n \r\nb"), True, len)) == [b"a", b"b"]


def test_reading_ahead_refuses_a_line_by_its_number(tmp_path):
    messages = TextMessages(stream_of(tmp_path, b"a\n\n3\n"), True, no_digits)
    with pytest.raises(RefusalError, match=r"Line 3 of .*x\.txt cannot be sent: it has a digit"):
        messages.read_ahead()


def test_a_wrong_line_in_a_stream_is_left_out_with_a_warning(tmp_path, caplog):
    assert everything(TextMessages(stream_of(tmp_path, b"1\nb\n"), True, no_digits)) == [b"b"]
    assert "Line 1" in caplog.text


def test_bytes_are_left_alone(tmp_path):
    stored = b"\xff\xfe\r\n" + bytes(range(256)) * 40
    assert b"".join(everything(ByteMessages(stream_of(tmp_path, stored)))) == stored


def test_too_long_a_text_is_refused_before_any_line_is_checked(tmp_path):
    checked = []
    messages = TextMessages(
        stream_of(tmp_path, b"a\n" * (LONGEST_TEXT // 2 + 1)), True, checked.append
    )
    with pytest.raises(RefusalError, match="has over 16777216 characters"):
        messages.read_ahead()
    assert not checked


def test_a_line_with_no_end_is_not_kept_for_ever(tmp_path):
    with pytest.raises(RefusalError, match=r"Line 2 of .* has no end"):
        everything(TextMessages(stream_of(tmp_path, b"a\n" + b"b" * 200_000), True, len))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_long_text_is_the_same_wherever_the_reads_cut_it(tmp_path, encoding):
    count = 70_000  # so that reads end at many places in the pattern
    messages = TextMessages(
        stream_of(tmp_path, ("e\u0301€\r\n-" * count).encode(encoding)), False, len
    )
    messages.read_ahead()
    assert b"".join(everything(messages)) == "é€\n-".encode() * count


@pytest.mark.parametrize("kind", ["WAV", "FLAC", "OGG", "RAW"])
@pytest.mark.parametrize("level", [0.001, 0.5])
def test_a_recording_is_no_text(tmp_path, kind, level):
    sound = level * np.sin(np.arange(8000) * 0.7)
    subtype = "VORBIS" if kind == "OGG" else "PCM_16"
    soundfile.write(path := str(tmp_path / "cq"), sound, 8000, subtype, format=kind)
    for read in (TextMessages.read_ahead, TextMessages.read):
        with pytest.raises(RefusalError, match="cq is not text"):
            read(TextMessages(ByteInput(path), False, len))


def test_a_few_control_codes_are_still_text(tmp_path):
    stored = b"\x1b[1mCQ\x1b[0m\a\f\tde\b\b\b\b N0CALL\0\x1a"
    assert everything(TextMessages(stream_of(tmp_path, stored), False, len)) == [stored]
