"""The code, for both directions: ITU-R M.1677-1, and the extensions in common use."""

import re
import unicodedata

from ...errors import RefusalError

UNKNOWN = "*"  # is printed for a code that is not in the table
ERROR = "<HH>"

# Each with roughly how often it comes in 1000 characters. English letter frequencies are
# flattened, since call signs and groups follow no language.
_TABLE = """
A .- 52      B -... 20    C -.-. 28    D -.. 32     E . 70       F ..-. 20    G --. 20
H .... 28    I .. 45      J .--- 9     K -.- 22     L .-.. 30    M -- 25      N -. 50
O --- 45     P .--. 20    Q --.- 17    R .-. 48     S ... 45     T - 55       U ..- 28
V ...- 13    W .-- 23     X -..- 12    Y -.-- 18    Z --.. 8
0 ----- 11   1 .---- 12   2 ..--- 11   3 ...-- 12   4 ....- 10   5 ..... 13   6 -.... 9
7 --... 11   8 ---.. 9    9 ----. 12
. .-.-.- 6   , --..-- 5   ? ..--.. 6   / -..-. 5    = -...- 9    + .-.-. 2    ( -.--. 1
- -....- 0.7   : ---... 0.2   ' .----. 0.3   ) -.--.- 0.1   " .-..-. 0.1   @ .--.-. 0.1
! -.-.-- 0.1   ; -.-.-. 0.05  _ ..--.- 0.02  $ ...-..- 0.02
É ..-.. 0.05   Ä .-.- 0.05    Ö ---. 0.05    Ü ..-- 0.05    Å .--.- 0.03   Ç -.-.. 0.03
È .-..- 0.03   Ñ --.-- 0.03   <CH> ---- 0.05
<SK> ...-.- 1.5   <AS> .-... 0.4    <KA> -.-.- 0.2   <SN> ...-. 0.2   <BK> -...-.- 1
<CL> -.-..-.. 0.1    <SOS> ...---... 0.05    <HH> ........ 0.5
"""
_CELLS = _TABLE.split()
CODES = dict(zip(_CELLS[::3], _CELLS[1::3], strict=True))
SHARES = {text: float(count) / 1000 for text, count in zip(CODES, _CELLS[2::3], strict=True)}

# For the receiver. Operators do not count the eight dits of an error: six or more will do.
CODES_HEARD = CODES | {ERROR: "......+", UNKNOWN: ""}
SHARES_HEARD = SHARES | {UNKNOWN: 2e-4}

# Characters that are sent as others.
_STAND_INS = str.maketrans(
    {"&": "<AS>", "%": "0/0", "\N{MULTIPLICATION SIGN}": "X"}
    | dict.fromkeys("\N{LEFT SINGLE QUOTATION MARK}\N{RIGHT SINGLE QUOTATION MARK}", "'")
    | dict.fromkeys("\N{LEFT DOUBLE QUOTATION MARK}\N{RIGHT DOUBLE QUOTATION MARK}", '"')
    | dict.fromkeys("\N{EN DASH}\N{EM DASH}", "-")
)
WORD_GAP = " "


def encode(text: str) -> list[str]:
    """The code of each character, and WORD_GAP for white space. Any `<LETTERS>` is a prosign."""
    plain = unicodedata.normalize("NFC", text).upper().translate(_STAND_INS)
    tokens = re.findall(r"<[A-Z0-9]+>|\s+|.", plain)
    lacking = [t for t in tokens if len(t) == 1 and t not in CODES and not t.isspace()]
    if lacking:
        names = ", ".join(map(repr, list(dict.fromkeys(lacking))[:10]))
        raise RefusalError(f"Morse has no code for {names}.")
    return [
        WORD_GAP
        if token.isspace()
        else CODES.get(token) or "".join(map(CODES.__getitem__, token[1:-1]))
        for token in tokens
    ]


def codes_of(message: bytes) -> list[str]:
    try:
        return encode(message.decode())
    except UnicodeDecodeError:
        raise RefusalError("The text is not UTF-8.") from None
