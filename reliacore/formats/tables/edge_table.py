"""An edge table: say which column is which, and take an edge from each row."""

import re
from collections.abc import Sequence

from reliacore.errors import InvalidSystemError, listed, shown
from reliacore.formats import cells
from reliacore.formats.raw_graph import RawEdge, RawGraph
from reliacore.formats.roles import Columns, Roles, UnclearColumnsError, ask, roles_of
from reliacore.formats.tables.layout import is_remark, layout_of
from reliacore.formats.tables.rows import Row
from reliacore.model.names import UniqueNames

_FRACTION = re.compile(r"0?[.,][0-9]++|[0-9.,]++ ?%")
_FAILED_FORMULAS = {"#REF!", "#N/A", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"}


class EdgeTable:
    def __init__(self, rows: list[Row], notes: list[str]) -> None:
        self._notes = notes
        header, self.rows = layout_of(rows, notes)
        self.has_header = header is not None
        header = header or [""] * max((len(row.cells) for row in self.rows), default=0)
        namer = UniqueNames()
        self._repeated = {title for title in header if header.count(title) > 1 and title}
        self.titles = [
            namer.fresh(title.lstrip("#% ") or f"column {n + 1}") for n, title in enumerate(header)
        ]
        self._header = dict(zip(self.titles, header, strict=True))

    def graph(self, format_name: str, columns: Columns) -> tuple[RawGraph, Columns]:
        """The edges, and the choice of columns with what had to be inferred."""
        for title in self._repeated:
            if title not in columns.values() and any(
                cells.rank_as(role, title) is not None and role not in columns
                for role in cells.ROLES[:4]
            ):
                raise UnclearColumnsError(
                    f"Two columns are titled {shown(title)}. Keep one.", self.titles
                )
        roles = roles_of(self.titles, columns)
        if not {"from", "to"} & {*columns}:
            roles |= self._ends_counted_from_zero(roles)
        if "from" not in roles or "to" not in roles:
            roles |= self._ends_by_position(roles)
        if not self.has_header and not {"p", "q"} & {*columns}:
            roles |= self._reliability_by_value(roles)
        if roles["from"] == roles["to"]:
            raise UnclearColumnsError(
                "The two ends need two different columns.", self.titles, roles
            )
        found = RawGraph(format_name, notes=self._notes, lists_its_nodes=False)
        rows = self._edge_rows(roles)
        self._check_ends(rows, roles)
        for row in rows:
            if len(row.cells) > len(self.titles):
                raise InvalidSystemError(
                    f"Row {row.number} has {len(row.cells)} cells, but the header has "
                    f"{len(self.titles)}. "
                    "Is there a decimal comma, or a name with a delimiter in it, without "
                    "quotation marks?"
                )
            pairs = zip(self.titles, row.cells, strict=False)
            values = {title: _unguarded(cell) for title, cell in pairs if cell}
            ends = values.pop(roles["from"], ""), values.pop(roles["to"], "")
            found.edges.append(RawEdge(f"Row {row.number}", *ends, values))
        filled = {title for edge in found.edges for title in edge.attributes}
        found.edge_titles = [
            title
            for title in self.titles
            if title not in (roles["from"], roles["to"])
            and (self._header[title] or title in filled or title in columns.values())
        ]
        chosen: Roles = {role: roles[role] for role in ("from", "to", "p") if role in roles}
        return found, {**columns, **chosen}

    def _edge_rows(self, roles: Roles) -> list[Row]:
        """Without remarks below the last edge."""
        ends = [self.titles.index(roles[end]) for end in ("from", "to")]
        rows = list(self.rows)
        nodes = {row.cells[end] for row in rows if len(row.cells) > max(ends) for end in ends}
        below = []
        while rows and sum(map(bool, rows[-1].cells)) == 1 and rows[-1].cells[-1] not in nodes:
            below.append(rows.pop().cells[-1])
        if below:
            self._notes.append(f"Ignored below the table: {listed(below[::-1], 2)}.")
        return rows

    def _check_ends(self, rows: list[Row], roles: Roles) -> None:
        first, second = (self.titles.index(roles[end]) for end in cells.ENDS)
        sources = {row.cells[first] for row in rows if first < len(row.cells)}
        is_plainly_nodes = self.has_header and len(self.titles) == 2
        for row in rows:
            source, target = row.cells[first : first + 1], row.cells[second : second + 1]
            for cell in _FAILED_FORMULAS.intersection(source + target):
                raise InvalidSystemError(
                    f"Row {row.number}: {shown(cell)} is a formula that failed, not a node."
                )
            # A list of components or of nodes, alone or below the edges, would pass for edges.
            if (
                not is_plainly_nodes
                and len(row.cells) == 2 == len(source + target)
                and _FRACTION.fullmatch(target[0])
                and not re.fullmatch(r"[0-9]++\.[0-9]++", source[0])
                and target[0] not in sources
            ):
                raise InvalidSystemError(
                    f"Row {row.number}: {shown(target[0])} looks like a probability, not a node. "
                    "An edge table has both ends of an edge in every row."
                )

    def _column(self, title: str) -> list[str]:
        at = self.titles.index(title)
        return [
            row.cells[at]
            for row in self.rows
            if len(row.cells) > at and row.cells[at] and not is_remark(row)
        ]

    def _ends_counted_from_zero(self, roles: Roles) -> Roles:
        """As in "bus0" and "bus1"."""
        second = roles.get("from", "")
        first = second[:-1] + "0"
        fits = "to" not in roles and second.endswith("1") and first in self.titles
        return {"from": first, "to": second} if fits else {}

    def _ends_by_position(self, roles: Roles) -> Roles:
        """The first two free columns, unless another could just as well hold nodes."""
        columns = {t: self._column(t) for t in self.titles if t not in roles.values()}
        free = [title for title, column in columns.items() if column]
        if len(free) >= 2 and not {"from", "to"} & {*roles}:
            first, second, *others = (columns[title] for title in free)
            nodes = {*first, *second}
            is_weighted_list = len(others) == 1 and not self.has_header and _are_numbers(others[0])
            rivals = (2 * sum(cell in nodes for cell in other) >= len(other) for other in others)
            is_ragged = not self.has_header and any(
                len(o) < len(first) and not _are_numbers(o) for o in others
            )
            is_plain = is_weighted_list or cells.are_letters_for_ends(free[:2])
            if is_plain or not (any(rivals) or is_ragged or (others and self.has_header)):
                self._notes.append(
                    f"The ends were taken from {shown(free[0])} and {shown(free[1])}."
                )
                return {"from": free[0], "to": free[1]}
        raise UnclearColumnsError(
            f"It is not clear which of the columns {listed(self.titles)} hold the two ends.",
            self.titles,
            roles,
            ask("from", self.titles[0]),
        )

    def _reliability_by_value(self, roles: Roles) -> Roles:
        """Without a title, only values that all lie above one half are taken for reliabilities."""
        fractions = {}
        for title in (title for title in self.titles if title not in roles.values()):
            column = _values(self._column(title))
            values = [cells.number_in(cell) for cell in column]
            numbers = [value for value in values if value is not None]
            if (
                2 * sum(0 <= value < 1 for value in numbers) > len(values)
                or (numbers and 0 <= min(numbers) < 1 >= max(numbers))
                or (numbers and all(cell.endswith("%") for cell in column))
            ):
                fractions[title] = numbers
        if not fractions:
            return {}
        (title, numbers), *more = fractions.items()
        if more or min(numbers) <= 0.5 or max(numbers) > 1:
            raise UnclearColumnsError(
                f"The table has no header, so {shown(title)} could hold reliabilities, failure "
                "probabilities or weights.",
                self.titles,
                roles,
                ask("p", title),
            )
        self._notes.append(f"The table has no header; {shown(title)} was taken for reliabilities.")
        return {"p": title}


def _unguarded(cell: str) -> str:
    return (
        cell[1:] if cell[:1] == "'" and cell.lstrip("'").startswith(cells.GUARDED_STARTS) else cell
    )


def _values(column: Sequence[str]) -> list[str]:
    return [c for c in column if not cells.is_blank(c) and c.casefold() != cells.PERFECT]


def _are_numbers(column: Sequence[str]) -> bool:
    return all(cells.number_in(cell) is not None for cell in _values(column))
