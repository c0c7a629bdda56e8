"""The RDS character set: IEC 62106, annex E."""
# ruff: noqa: RUF001

import unicodedata

from ...errors import RefusalError

END = b"\r"  # of a text that is shorter than its room

_TABLE = (
    "          \n     "
    "               \N{SOFT HYPHEN}"
    " !\"#¤%&'()*+,-./"
    "0123456789:;<=>?"
    "@ABCDEFGHIJKLMNO"
    "PQRSTUVWXYZ[\\]―_"
    "‖abcdefghijklmno"
    "pqrstuvwxyz{|}¯ "
    "áàéèíìóòúùÑÇŞβ¡Ĳ"
    "âäêëîïôöûüñçşǧıĳ"
    "ªα©‰Ǧěňőπ€£$←↑→↓"
    "º¹²³±İńűµ¿÷°¼½¾§"
    "ÁÀÉÈÍÌÓÒÚÙŘČŠŽÐĿ"
    "ÂÄÊËÎÏÔÖÛÜřčšžđŀ"
    "ÃÅÆŒŷÝÕØÞŊŔĆŚŹŦð"
    "ãåæœŵýõøþŋŕćśźŧ "
)
_CODES = {character: code for code, character in enumerate(_TABLE)} | {" ": 0x20}
# Letters that share a glyph with one in the table, and punctuation that has a plain form.
_STAND_INS = str.maketrans("ßğĞĐ‘’“”–—", "βǧǦÐ''\"\"--")
_AS_MEANT = str.maketrans("¤‖βǧǦ", "$`ßğĞ")


def decode(codes: bytes) -> str:
    return codes.decode("latin-1").translate(_TABLE)


def without_padding(text: str) -> str:
    """For the texts in Unicode, which some encoders fill up with NUL."""
    return text.partition("\0")[0].rstrip(" ")


def as_probably_meant(text: str) -> str:
    """Many encoders send ASCII unconverted, and shared glyphs mostly stand for the Latin letter."""
    return text.translate(_AS_MEANT)


def encode(text: str, name: str, longest: int) -> bytes:
    """`name` is what to call the text if it is refused."""
    plain = unicodedata.normalize("NFC", text).translate(_STAND_INS)
    if missing := [character for character in dict.fromkeys(plain) if character not in _CODES]:
        listed = ", ".join(map(repr, missing[:8]))
        raise RefusalError(f"The {name} cannot be sent: the RDS character set has no {listed}.")
    if len(plain) > longest:
        raise RefusalError(
            f"The {name} has {len(plain)} characters, and RDS has room for {longest}."
        )
    return bytes(_CODES[character] for character in plain)
