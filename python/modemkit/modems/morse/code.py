"""The code, for both directions: ITU-R M.1677-1, the extensions in common use, and Cyrillic."""

import re
import unicodedata
from dataclasses import dataclass

from ...errors import RefusalError, require_choice

UNKNOWN = "*"  # is printed for a code that is not in the table
ERROR = "<HH>"
WORD_GAP = " "

# Each with roughly how often it comes in 1000 characters. Letter frequencies are flattened, since
# call signs and groups follow no language.
_LATIN = """
A .- 52      B -... 20    C -.-. 28    D -.. 32     E . 70       F ..-. 20    G --. 20
H .... 28    I .. 45      J .--- 9     K -.- 22     L .-.. 30    M -- 25      N -. 50
O --- 45     P .--. 20    Q --.- 17    R .-. 48     S ... 45     T - 55       U ..- 28
V ...- 13    W .-- 23     X -..- 12    Y -.-- 18    Z --.. 8
É ..-.. 0.05   Ä .-.- 0.05    Ö ---. 0.05    Ü ..-- 0.05    Å .--.- 0.03   Ç -.-.. 0.03
È .-..- 0.03   Ñ --.-- 0.03   <CH> ---- 0.05
"""
_CYRILLIC = """
А .- 55      Б -... 17    В .-- 33     Г --. 17     Д -.. 27     Е . 60       Ж ...- 10
З --.. 15    И .. 48      Й .--- 12    К -.- 28     Л .-.. 31    М -- 25      Н -. 45
О --- 65     П .--. 23    Р .-. 37     С ... 39     Т - 44       У ..- 23     Ф ..-. 8
Х .... 12    Ц -.-. 12    Ч ---. 12    Ш ---- 8     Щ --.- 9     Ъ --.-- 1    Ы -.-- 16
Ь -..- 14    Э ..-.. 5    Ю ..-- 7     Я .-.- 15
"""  # noqa: RUF001
_FIGURES_AND_SIGNS = """
0 ----- 11   1 .---- 12   2 ..--- 11   3 ...-- 12   4 ....- 10   5 ..... 13   6 -.... 9
7 --... 11   8 ---.. 9    9 ----. 12
. .-.-.- 6   , --..-- 5   ? ..--.. 6   / -..-. 5    = -...- 9    + .-.-. 2    ( -.--. 1
- -....- 0.7   : ---... 0.2   ' .----. 0.3   ) -.--.- 0.1   " .-..-. 0.1   @ .--.-. 0.1
! -.-.-- 0.1   ; -.-.-. 0.05  _ ..--.- 0.02  $ ...-..- 0.02
<SK> ...-.- 1.5   <AS> .-... 0.4    <KA> -.-.- 0.2   <SN> ...-. 0.2   <BK> -...-.- 1
<CL> -.-..-.. 0.1    <SOS> ...---... 0.05    <HH> ........ 0.5
"""


@dataclass(frozen=True, eq=False)
class Alphabet:
    codes: dict[str, str]
    shares: dict[str, float]  # of all characters

    @classmethod
    def of(cls, letters: str) -> "Alphabet":
        cells = (letters + _FIGURES_AND_SIGNS).split()
        texts, codes, counts = cells[::3], cells[1::3], cells[2::3]
        shares = [float(count) / 1000 for count in counts]
        return cls(dict(zip(texts, codes, strict=True)), dict(zip(texts, shares, strict=True)))

    def as_heard(self) -> "Alphabet":
        """Operators do not count the eight dits of an error: six or more will do."""
        return Alphabet(self.codes | {ERROR: "......+", UNKNOWN: ""}, self.shares | {UNKNOWN: 2e-4})


USUAL_ALPHABET = "latin"
ALPHABETS = {USUAL_ALPHABET: Alphabet.of(_LATIN), "cyrillic": Alphabet.of(_CYRILLIC)}
CODES = ALPHABETS[USUAL_ALPHABET].codes

# Characters that are sent as others.
_STAND_INS = str.maketrans(
    {"&": "<AS>", "%": "0/0", "\N{MULTIPLICATION SIGN}": "X"}
    | dict.fromkeys("\N{LEFT SINGLE QUOTATION MARK}\N{RIGHT SINGLE QUOTATION MARK}", "'")
    | dict.fromkeys("\N{LEFT DOUBLE QUOTATION MARK}\N{RIGHT DOUBLE QUOTATION MARK}", '"')
    | {"\N{CYRILLIC CAPITAL LETTER IO}": "\N{CYRILLIC CAPITAL LETTER IE}"}
    | dict.fromkeys("\N{EN DASH}\N{EM DASH}", "-")
)


def alphabet_named(name: str) -> Alphabet:
    require_choice("alphabet", name, ALPHABETS)
    return ALPHABETS[name]


def encode(text: str, alphabet: str = USUAL_ALPHABET) -> list[str]:
    """The code of each character, and WORD_GAP for white space. Any `<LETTERS>` is a prosign.

    Latin letters can be sent in any alphabet, since call signs are made of them.
    """
    codes = CODES | alphabet_named(alphabet).codes
    plain = unicodedata.normalize("NFC", text).upper().translate(_STAND_INS)
    tokens = re.findall(r"<[A-Z0-9]+>|\s+|.", plain)
    lacking = [t for t in tokens if len(t) == 1 and t not in codes and not t.isspace()]
    if lacking:
        names = ", ".join(map(repr, list(dict.fromkeys(lacking))[:10]))
        others = [name for name, other in ALPHABETS.items() if lacking[0] in other.codes]
        remedy = f" in the {alphabet} alphabet; choose {others[0]}" if others else ""
        raise RefusalError(f"Morse has no code for {names}{remedy}.")
    return [
        WORD_GAP
        if token.isspace()
        else codes.get(token) or "".join(map(codes.__getitem__, token[1:-1]))
        for token in tokens
    ]


def codes_of(message: bytes, alphabet: str = USUAL_ALPHABET) -> list[str]:
    try:
        return encode(message.decode(), alphabet)
    except UnicodeDecodeError:
        raise RefusalError("The text is not UTF-8.") from None
