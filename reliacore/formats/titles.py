"""What a column's title means."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, get_args

Role = Literal[
    "from",
    "to",
    "p",
    "q",
    "component",
    "name",
    "type",
    "directed",
    "in_service",
    "parallel",
    "mtbf",
    "mttr",
    "failure_rate",
    "repair_rate",
    "mission_time",
]
ROLES: tuple[Role, ...] = get_args(Role)
ENDS, TIMES = ROLES[:2], ROLES[-5:]
CHANCES: tuple[Role, ...] = ("p", "q", *TIMES)

_END_WORD = "(?:node|vertex|bus|id|name|site|station|junction|knoten){0,3}"
_NUMBERED = "(?:node|vertex|vid|bus|end|endpoint|site|station|knoten|nodo|noeud|nœud)(?:id)?"
_CHANCE = "(?:probability|prob|p|chance)"
_OWN = "(?:edge|link|line|arc|component|node)?"
_THINGS = "(?:lines|links|edges|circuits|systems|units|cables)?"
_BOTH_WAYS = "(?:is)?(?:undirected|bidirectional|twoway|bothways)"
_OUT = "(?:is)?(?:outofservice|outofoperation|disabled|ausserbetrieb|horsservice)"
_IDLE = "(?:is)?inactive"
# Titles in lower case and without spaces or punctuation. For a role, the earlier patterns win.
_TITLES: dict[Role, list[str]] = {
    "from": [
        f"{_END_WORD}(?:from|source|src|start|origin|tail){_END_WORD}|fbus|von|fra",
        f"{_NUMBERED}[1a]",
        f"from{_END_WORD}(?:number|no|nr)",
        "initnode|hvbus|vonknoten|quelle|ursprung|origen|origem|origine|sorgente|desde|zdroj|bron"
        "|van|från|откуда|начало|источник|起点|始点|源",
    ],
    "to": [
        f"{_END_WORD}(?:to|target|dst|dest|destination|end|sink|head){_END_WORD}|tbus|nach|til",
        f"{_NUMBERED}[2b]",
        f"to{_END_WORD}(?:number|no|nr)",
        "termnode|lvbus|nachknoten|ziel|destino|destinazione|cible|hasta|cíl|doel"
        "|naar|till|куда|конец|цель|终点|終点|目标",
    ],
    "p": [
        f"{_OWN}(?:p|reliability|availability|rel|avail)p?|pij|reliabilityr|availabilitya|notq",
        f"(?:success|survival|working|operating){_CHANCE}",
        f"{_CHANCE}(?:of)?(?:success|survival|working|works|up)",
        "zuverlässigkeit|verfügbarkeit|fiabilité|disponibilité|(?:con)?fiabili(?:dad|dade)"
        "|disponibili(?:dad|dade|tà)|affidabilità|pålitelighet|над[её]жность|可靠[性度]|信頼[性度]",
    ],
    "q": [
        f"{_OWN}(?:q|unreliability|unavailability|pof|pf)q?|qij|not(?:p|reliability|availability)",
        f"{_OWN}(?:failure|fail|outage){_CHANCE}q?",
        f"{_CHANCE}(?:of)?(?:failure|fail|fails|failing|down)q?",
        "ausfallwahrscheinlichkeit|nichtverfügbarkeit|indisponibili(?:té|dad|dade|tà)",
    ],
    "component": ["component(?:name|id)?"],
    "name": [f"{_OWN}name", f"{_OWN}label", "(?:edge|link|line|arc|l)?id", "edge|link|line"],
    "type": [f"{_OWN}(?:type|kind)", "typ|tipo|тип|类型"],
    # From here on, a title of the second pattern counts only if all values bear it out.
    "directed": [
        "(?:is)?(?:directed|oneway)",
        f"{_BOTH_WAYS}|(?:is)?unidirectional|gerichtet|einbahn(?:strasse)?|sensunique|orientée?"
        "|dirigid[oa]|sentidoúnico|sensounico|enveis",
        f"{_OWN}(?:direction|dir)|richtung|sens|sentido|dirección|direzione|retning|направление"
        "|方向",
    ],
    "in_service": [
        f"(?:is)?(?:inservice|inoperation|enabled)|inbetrieb|enservice|enservicio|{_OUT}",
        f"(?:is)?(?:active|online|operational|inuse)|aktiv|actif|activo|(?:br|{_OWN})status|{_IDLE}",
    ],
    "parallel": [
        f"(?:n|no|num|number)(?:of|in)?parallel{_THINGS}|parallel(?:count|number)|multiplicity",
        f"(?:in)?parallel{_THINGS}",
    ],
}
# These titles go on with a unit, so they are matched with their punctuation.
_TIME_NAMES: dict[Role, str] = {
    "mtbf": "mttf|mtbf|mean time (?:to|between) failures?|mean up time|mut",
    "mttr": "mttr|mean time to (?:repair|restore|restoration|recovery?)"
    "|(?:mean |average )?repair (?:time|duration)|mean down time|mdt|time to repair"
    "|reparatur(?:dauer|zeit)",
    "failure_rate": "failure rate|failure frequency|ausfallrate|lambda|λ",
    "repair_rate": "repair rate|reparaturrate|mu|μ",
    "mission_time": r"mission (?:time|duration|length)|mission(?=\s?\()|missions(?:zeit|dauer)"
    "|durée de mission",
}
_TIME_FORMS = {
    role: re.compile(
        r"[\W_]*+(?:{1}[ _]?)(?:(?:{0})(?![^\W_])[ _,:]*+(?:[(\[](?:{0})[)\]] *+)?)++(.*)".format(
            names.replace(" ", "[ _-]?"), _OWN
        )
    )
    for role, names in _TIME_NAMES.items()
}
_UNIT_OPENING = re.compile(
    r"\Z|[(\[/0-9]|(?:in|per)[ _]"
    r"|(?:[shdy]|(?:sec|second|min|minute|hr|hour|day|week|month|yr|year)s?|std|tage|jahre|fit)\Z"
)
_FORMS = {role: [re.compile(form) for form in forms] for role, forms in _TITLES.items()}
_SCALES = {
    100: r"%|％|per ?cent(?:age)?|pro[zc]ent|pour ?cent|por ?ci?ento|pct"
    r"|[(\[]0 ?(?:-|–|to|\.\.) ?100[)\]]",
    1000: "‰|per ?mille|promille",
    10**6: r"(?<![a-z])ppm\b",
}
_UNIT = re.compile(rf"(?:\bin )?(?:{'|'.join(_SCALES.values())})|[(\[]0 ?(?:-|–|to|\.\.) ?1[)\]]")
_LONGEST = 80


@lru_cache(maxsize=4096)
def _plain(start_of_title: str) -> str:
    text = _UNIT.sub("", start_of_title.casefold().replace("_", " "))
    # Punctuation is dropped, but not the signs that make it another quantity: 1 − p, ¬p, p̄.
    text = re.sub(r"^\(?1 ?[-−–]|[¬~!]|(?=.[\u0304\u0305])", "not", text)
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text))


def plain_title(title: str) -> str:
    return _plain(title[:_LONGEST])


def unit_in(role: Role, title: str) -> str | None:
    """What follows the name of a time or a rate; None if the title has no such name."""
    spaced = re.sub(r"(?<=MT[BT][FR])(?=[A-Za-z])", " ", title[:_LONGEST])
    match = _TIME_FORMS[role].fullmatch(unicodedata.normalize("NFKC", spaced).casefold())
    return match[1] if match else None


def rank_as(role: Role, title: str) -> int | None:
    """How well a title fits a role, 0 being best; None if it does not."""
    if role in TIMES:
        unit = unit_in(role, title)
        if unit is None or not (_UNIT_OPENING.match(unit) or " per " in unit or "/" in unit):
            return None
        return int("mtbf" in title.casefold())  # Beside an MTTF, it includes the repair.
    plain = plain_title(title)
    return next((at for at, form in enumerate(_FORMS[role]) if form.fullmatch(plain)), None)


def says_the_opposite(title: str) -> bool:
    """A yes under it means two-way, or out of service."""
    return bool(re.fullmatch(f"{_BOTH_WAYS}|{_OUT}|{_IDLE}", plain_title(title)))


def counted_from_zero(titles: Sequence[str]) -> tuple[str, str] | None:
    """The titles of both ends, if they are like "bus0" and "bus1"."""
    by_plain = {plain_title(title): title for title in titles}
    for plain, title in by_plain.items():
        second = by_plain.get(plain[:-1] + "1") if plain.endswith("0") else None
        if second and rank_as("from", second) is not None:
            return title, second
    return None


def end_columns(titles: Sequence[str]) -> list[int]:
    """Where the titles stand that name an end; nowhere unless both ends are named."""
    pair = counted_from_zero(titles) or ()
    first, second = ([rank_as(end, title) is not None for title in titles] for end in ENDS)
    if not pair and not (any(first) and any(second)):
        return []
    return [at for at, title in enumerate(titles) if first[at] or second[at] or title in pair]


def are_letters_for_ends(titles: Sequence[str]) -> bool:
    return [title.casefold() for title in titles] in (["u", "v"], ["i", "j"])


def is_title(cell: str) -> bool:
    """Without words such as "active" and "parallel", which may just as well be values."""
    measures = "w|weight|cost|length|distance|capacity"
    return (
        any(rank_as(role, cell) is not None for role in (*ROLES[:7], *TIMES))
        or rank_as("directed", cell) == 0
        or is_unclear_chance(cell)
        or bool(re.fullmatch(f"{_OWN}(?:{measures})", plain_title(cell)))
    )


def is_unclear_chance(title: str) -> bool:
    """It holds probabilities, but does not say of what."""
    return bool(re.fullmatch(f"{_OWN}(?:probability|prob|chance)", plain_title(title)))


def scale_in(title: str) -> int:
    """100 if it says percent, and likewise for per mille and parts per million; otherwise 1."""
    words = title[:200].casefold()
    return next((scale for scale, form in _SCALES.items() if re.search(form, words)), 1)
