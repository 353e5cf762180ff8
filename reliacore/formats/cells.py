"""What a column's title means, and what is in a cell."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import Literal, get_args

from reliacore.errors import InvalidSystemError, shown

Role = Literal["from", "to", "p", "q", "component", "name", "type", "directed"]
ROLES: tuple[Role, ...] = get_args(Role)
ENDS = ROLES[:2]

PERFECT = "perfect"  # In place of a probability: the edge or node is no component.

_END_WORD = "(?:node|vertex|bus|id|name|site|station){0,3}"
_NUMBERED = "(?:node|vertex|vid|bus|end|endpoint|site|station)(?:id)?"
_CHANCE = "(?:probability|prob|p|chance)"
_OWN = "(?:edge|link|line|arc|component|node)?"
# Titles in lower case and without spaces or punctuation. For a role, the earlier patterns win.
_TITLES: dict[Role, list[str]] = {
    "from": [
        f"{_END_WORD}(?:from|source|src|start|origin|tail){_END_WORD}|fbus|von|fra",
        f"{_NUMBERED}[1a]",
        f"from{_END_WORD}(?:number|no|nr)",
    ],
    "to": [
        f"{_END_WORD}(?:to|target|dst|dest|destination|end|sink|head){_END_WORD}|tbus|nach|til",
        f"{_NUMBERED}[2b]",
        f"to{_END_WORD}(?:number|no|nr)",
    ],
    "p": [
        f"{_OWN}(?:p|reliability|availability|rel|avail)p?|pij|reliabilityr|availabilitya|notq",
        f"(?:success|survival|working|operating){_CHANCE}",
        f"{_CHANCE}(?:of)?(?:success|survival|working|works|up)",
    ],
    "q": [
        f"{_OWN}(?:q|unreliability|unavailability|pof|pf)q?|qij|not(?:p|reliability|availability)",
        f"{_OWN}(?:failure|fail|outage){_CHANCE}q?",
        f"{_CHANCE}(?:of)?(?:failure|fail|fails|failing|down)q?",
    ],
    "component": ["component(?:name|id)?"],
    "name": [f"{_OWN}name", f"{_OWN}label", "(?:edge|link|line|arc|l)?id", "edge|link|line"],
    "type": [f"{_OWN}(?:type|kind)"],
    "directed": ["(?:is)?directed|oneway"],
}
_FORMS = {role: [re.compile(form) for form in forms] for role, forms in _TITLES.items()}
_PERCENT = r"%|percent(?:age)?|pct|[(\[]0 ?(?:-|–|to|\.\.) ?100[)\]]"
_UNIT = re.compile(rf"(?:\bin )?(?:{_PERCENT})|[(\[]0 ?(?:-|–|to|\.\.) ?1[)\]]")
_NUMBER = re.compile(
    r"([-+]?(?:[0-9]++(?:[.,][0-9]*+)?|[.,][0-9]++)(?:[eE][-+]?[0-9]{1,4})?) ?(%?)"
)
_BLANKS = {"", "-", "–", "—", "na", "n/a", "#n/a", "nan", "none", "null"}
_TRUTH = dict.fromkeys(("true", "yes", "y", "1", "x", "directed"), True)
_TRUTH |= dict.fromkeys(("false", "no", "n", "0", "", "undirected", "mutual"), False)
# Written after an apostrophe, so that a spreadsheet does not run them, nor a reader skip them.
GUARDED_STARTS = ("=", "+", "-", "@", "#", "%", "//")


@lru_cache(maxsize=1024)
def _plain(start_of_title: str) -> str:
    text = _UNIT.sub("", start_of_title.casefold().replace("_", " "))
    # Punctuation is dropped, but not the signs that make it another quantity: 1 − p, ¬p, p̄, ‰.
    text = re.sub(r"^\(?1 ?[-−–]|[¬~!]|(?=.[\u0304\u0305])", "not", text).replace("‰", "permille")
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text))


def plain_title(title: str) -> str:
    return _plain(title[:80])


def rank_as(role: Role, title: str) -> int | None:
    """How well a title fits a role, 0 being best; None if it does not."""
    plain = plain_title(title)
    return next((at for at, form in enumerate(_FORMS[role]) if form.fullmatch(plain)), None)


def are_letters_for_ends(titles: list[str]) -> bool:
    return [title.casefold() for title in titles] in (["u", "v"], ["i", "j"])


def is_measure(title: str) -> bool:
    """It holds numbers that may look like probabilities, and are none."""
    measures = "w|weight|cost|length|distance|capacity"
    return bool(re.fullmatch(f"{_OWN}(?:{measures})", plain_title(title)))


def is_unclear_chance(title: str) -> bool:
    """It holds probabilities, but does not say of what."""
    return bool(re.fullmatch(f"{_OWN}(?:probability|prob|chance)", plain_title(title)))


def is_in_percent(title: str) -> bool:
    return bool(re.search(_PERCENT, title[:200].casefold()))


def is_blank(cell: str) -> bool:
    return cell.casefold() in _BLANKS


def number_in(cell: str, in_percent: bool = False) -> float | None:
    """Reads a decimal point or comma, an exponent and a percent sign."""
    match = _NUMBER.fullmatch(cell.replace("−", "-")) if len(cell) < 400 else None
    if not match:
        return None
    value = Decimal(match[1].replace(",", "."))
    return float(value / 100 if match[2] or in_percent else value)


def probability_in(cell: str, place: str, in_percent: bool = False) -> float:
    value = number_in(cell, in_percent)
    if value is None or not 0 <= value <= 1:
        hint = (
            " If it is a percentage, add the % sign."
            if value and 1 < value <= 100 and not in_percent
            else ""
        )
        raise InvalidSystemError(f"{place} must be a number from 0 to 1, not {shown(cell)}.{hint}")
    return value


def truth_in(cell: str, place: str) -> bool:
    if cell.casefold() not in _TRUTH:
        raise InvalidSystemError(f"{place} must be yes or no, not {shown(cell)}.")
    return _TRUTH[cell.casefold()]
