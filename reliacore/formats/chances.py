"""The probability that a row, an edge or a node gives: as p, as q, or by its times."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from reliacore.errors import InvalidSystemError, shown
from reliacore.formats import cells, titles
from reliacore.formats.raw_graph import Attributes
from reliacore.formats.repair_times import DOWN, MISSION, UP, RepairTimes
from reliacore.formats.roles import Columns, Roles
from reliacore.model.lifetime import Lifetime

_NO_UNIT = re.compile(
    r"[\W_]*+(?:|1|0\W+1|p\.?u|fraction|prob\w*|ratio|none|n/a)\W*+", re.IGNORECASE
)


class Chances:
    """Takes out of ``roles`` the times and rates that it will not use."""

    def __init__(
        self,
        roles: Roles,
        chosen: Columns,
        rows: Sequence[Attributes],
        units: Mapping[str, str],
        notes: list[str],
    ) -> None:
        self._roles = roles
        units = {**_unit_column(roles, rows), **units}
        self._scales = {
            role: _scale_of(role, roles[role], units.get(roles[role], ""), rows)
            for role in ("p", "q")
            if role in roles
        }
        sides = [[role for role in side if role in roles] for side in (UP, DOWN, MISSION)]
        used = [min(side, key=lambda role: role not in chosen) for side in sides if side]
        is_used = any(sides[1:]) and (bool(sides[0]) or any(map(has_law, rows)))
        if used and not is_used and not all(map(self._has_p_or_q, rows)):
            notes.append(
                f"{shown(roles[used[0]])} alone gives no probability. That takes a time or rate "
                "of failure, and with it one of repair or a mission time."
            )
        for role in titles.TIMES:
            if not (role in used and (is_used or role in chosen)):
                roles.pop(role, None)
        self._times = RepairTimes(roles, rows, units, notes) if is_used else None

    def _has_p_or_q(self, row: Attributes) -> bool:
        return any(not cells.is_blank(row.get(self._roles[role], "")) for role in self._scales)

    def is_perfect(self, row: Attributes) -> bool:
        return row.get(cells.PERFECT, "").lower() == "true" or any(
            row.get(self._roles[role], "").casefold() == cells.PERFECT for role in self._scales
        )

    def of(self, place: str, row: Attributes, law: Lifetime | None) -> dict[str, Any]:
        """Its ``p`` or its ``q``, and its ``times``, as far as it has them. ``law`` is a lifetime
        that the row gives in full."""
        given = {role: row.get(self._roles[role], "") for role in self._scales}
        found: dict[str, float] = {
            role: cells.probability_in(cell, f"{place}: {self._roles[role]}", self._scales[role])
            for role, cell in given.items()
            if not cells.is_blank(cell)
        }
        if len(found) == 2:
            if abs(found["p"] + found["q"] - 1) > 1e-6:
                raise InvalidSystemError(
                    f"{place}: p = {given['p']} and q = {given['q']} do not add up to 1."
                )
            del found[max(found, key=found.__getitem__)]  # The smaller has the more digits.
        if not self._times:
            return found
        read = self._times.beside_p if found else self._times.instead_of_p
        return found | read(place, row, law)


def has_law(row: Attributes) -> bool:
    """Whether it has a lifetime as the system file writes it."""
    return row.get("lifetime", "").startswith("{")


def _unit_column(roles: Roles, rows: Sequence[Attributes]) -> dict[str, str]:
    """By title, the unit of p or q, if a column "unit" has the same one, such as %, in each row."""
    title = next((each for each in ("unit", "Unit") if rows and each in rows[0]), "")
    found = {row.get(title, "") for row in rows} if title and {"p", "q"} & {*roles} else set()
    if len(found) != 1 or titles.scale_in(unit := found.pop()) == 1:
        return {}
    roles["unit"] = title
    return {roles[role]: unit for role in ("p", "q") if role in roles}


def _scale_of(role: str, title: str, unit: str, rows: Sequence[Attributes]) -> int:
    if not (titles.scale_in(unit) > 1 or _NO_UNIT.fullmatch(unit[:80]) or unit == title):
        raise InvalidSystemError(
            f"The unit of {shown(title)} is {shown(unit)}, but a probability has none, or %."
        )
    if (scale := titles.scale_in(f"{unit} {title}")) != 100:
        return scale
    # Under "p (%)", 0.98 is far more likely a fraction than a part that hardly ever works.
    values = (row.get(title, "") for row in rows if role == "p")
    bare = [cells.number_in(value) or 0 for value in values if "%" not in value]
    if small := [value for value in bare if 0 < value <= 1]:
        cause = f"it holds {small[0]:g}" if max(bare) > 1 else "no value is above 1"
        raise InvalidSystemError(
            f"The column {shown(title)} says percent, but {cause}. Remove that from the "
            "title, or put a % sign after each value."
        )
    return scale
