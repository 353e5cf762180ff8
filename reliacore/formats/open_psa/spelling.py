"""Names and labels in the forms that the format allows."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

# Letters that every edition of XML takes in a name: Latin, Greek, Cyrillic, kana, Han and Hangul.
_LETTERS = (
    "A-Za-z\xc0-\xd6\xd8-\xf6\xf8-\u0131\u0141-\u0148\u014c-\u017e\u0391-\u03a1\u03a3-\u03ce"
    "\u0401-\u040c\u040e-\u044f\u0451-\u045c\u3041-\u3094\u30a1-\u30fa\u4e00-\u9fa5\uac00-\ud7a3"
)
_LONGEST = 100


def identifier(name: str) -> str:
    text = unicodedata.normalize("NFKC", name[:_LONGEST])[:_LONGEST]
    text = re.sub(f"[^{_LETTERS}0-9_-]++", "_", text.strip())
    text = re.sub("--++", "-", text).strip("-")
    return f"_{text}" if not text or text[0].isdigit() else text


class Identifiers:
    """Hands out identifiers that differ in more than case, which some programs ignore. A name that
    is one already has the first claim to it."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._uses: Counter[str] = Counter()
        wanted = {name: identifier(name) for name in names}
        ranked = sorted(wanted, key=lambda name: wanted[name] != name)
        self.of = {name: self.fresh(wanted[name]) for name in ranked}

    def fresh(self, wanted: str) -> str:
        found = wanted
        while found.casefold() in self._uses:
            self._uses[wanted.casefold()] += 1
            found = f"{wanted}_{self._uses[wanted.casefold()]}"
        self._uses[found.casefold()] = 1
        return found


def one_line(label: str) -> str:
    words = label.split()
    if not all(word.isprintable() for word in words):
        words = re.sub("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]", " ", label).split()
    return " ".join(words)
