"""A joint law as text, state by state: the ready ones to start from, and reading what is typed."""

import math
import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any

import reliacore as rc
from dashboard.session.entries import parse_probability

Entries = dict[str, str]  # By state, which is a 1 or a 0 for each component.

_SHOCK_SPARES = 0.9
_ON_H = ["l1", "l2", "u1", "u2"]


def states_of(count: int) -> list[str]:
    """From all working down to none."""
    return sorted(map("".join, product("10", repeat=count)), key=lambda state: state.count("0"))


def ready_laws(system: rc.System) -> dict[str, Entries]:
    own = rc.joint_law(system)
    names = list(own.marginals)
    alone = rc.System(system.structure, [system.components[name] for name in names])
    shock = "".join(names) + " shock"  # Longer than any name, so it is none of them.
    shocked = alone.replace(
        components=[*alone.components.values(), rc.Component(shock, p=_SHOCK_SPARES)],
        common_causes={shock: names},
    )
    laws = {"Its own common causes": _written(own)} if system.common_causes else {}
    laws["Independent"] = _written(rc.joint_law(alone))
    if len(names) > 1:
        laws["A common cause"] = _written(rc.joint_law(shocked))
        laws["Not associated"] = max(_fixed_counts(len(names)), key=lambda law: _broken(alone, law))
    return laws


def _written(found: Any) -> Entries:
    names = list(found.marginals)
    by_state = {
        "".join("01"[name in working] for name in names): chance
        for working, chance in found.law.items()
    }
    return {state: _as_text(by_state[state]) for state in states_of(len(names))}


def _as_text(chance: float) -> str:
    """With enough digits that rounding them makes no dependence."""
    return f"{chance:.12g}".replace("e-0", "e-")


def _fixed_counts(count: int) -> Iterator[Entries]:
    """Laws in which just so many work, so that one's failure is good news for the others."""
    for working in range(count - 1, 0, -1):
        each = f"1/{math.comb(count, working)}"
        yield {state: each if state.count("1") == working else "0" for state in states_of(count)}


def _broken(system: rc.System, entries: Entries) -> bool:
    return not rc.joint_law(system, read(entries)).bounds.holds[_ON_H].all()


def read(entries: Entries) -> dict[str, float | Fraction]:
    return {state: _chance(entry, state) for state, entry in entries.items()}


def scaled(entries: Entries) -> Entries:
    """In the same proportions, with a sum of 1."""
    law = read(entries)
    total = sum(law.values())
    return {state: _as_text(float(chance / total)) for state, chance in law.items()}


def _chance(entry: str, state: str) -> float | Fraction:
    if not entry.strip():
        return Fraction()
    fraction = re.fullmatch(r"\s*([0-9]{1,30})\s*/\s*([0-9]{1,30})\s*", entry)
    if fraction and max(int(fraction[1]), 1) <= int(fraction[2]):
        return Fraction(int(fraction[1]), int(fraction[2]))
    try:
        given = parse_probability(entry, "")
    except rc.InvalidSystemError:
        raise rc.InvalidSystemError(
            f'State {" ".join(state)}: "{entry}" is not a probability. Type a number from 0 to 1, '
            "such as 0.25, 0,25, 25% or 1/4."
        ) from None
    return given["p"] if "p" in given else 1 - given["q"]
