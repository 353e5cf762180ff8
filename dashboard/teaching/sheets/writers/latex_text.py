"""Any text as ASCII that plain pdflatex sets literally, in Computer Modern."""

import unicodedata

# The typewriter font is the one that has every ASCII sign in its own place.
_SIGNS = {sign: rf"{{\ttfamily\symbol{{{ord(sign)}}}}}" for sign in '\\{}$_^~<>|"`'}
_SIGNS |= {sign: "\\" + sign for sign in "#%&"} | {sign: f"{{{sign}}}{{}}" for sign in "-[]*!?'"}
_SIGNS |= {"–": "{--}{}", "—": "{---}{}", "‘": "{`}{}", "’": "{'}{}", "“": "{``}{}", "”": "{''}{}"}
_LETTERS = {"ø": "o", "Ø": "O", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ß": "ss"}
_LETTERS |= {"ł": "l", "Ł": "L", "ı": "i"}
_SIGNS |= {letter: f"{{\\{name}}}" for letter, name in _LETTERS.items()}
_MATHS = {"→": "to", "×": "times", "−": "mathord-", "°": "mathord{{}^\\circ}", "…": "ldots"}
_MATHS |= {
    letter: unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
_MATHS |= {letter: _MATHS[letter.lower()].capitalize() for letter in "ΓΔΘΛΞΠΣΦΨΩ"}
_SIGNS |= {sign: f"$\\{name}$" for sign, name in _MATHS.items()}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def literal(words: str, between: str = "") -> str:
    """A character that the fonts lack is written as its Unicode number, as in [U+6C34]."""
    return between.join(_set(each) or f"{{\\small[U+{ord(each):04X}]}}" for each in _tidy(words))


def can_be_set(words: str) -> bool:
    return all(map(_set, _tidy(words)))


def _tidy(words: str) -> str:
    return unicodedata.normalize("NFC", "".join(" " if c.isspace() else c for c in words))


def _set(character: str) -> str | None:
    if character in _SIGNS or " " <= character <= "~":
        return _SIGNS.get(character, character)
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return "\\" + _ACCENTS[marks[0]] + "{" + "\\" * (letter in "ij") + letter + "}"
    return None
