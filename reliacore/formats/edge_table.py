"""An edge table: find its header, and say which column is which."""

from collections.abc import Sequence

from reliacore.errors import InvalidSystemError, listed, shown
from reliacore.formats import cells
from reliacore.formats.raw_graph import RawEdge, RawGraph
from reliacore.formats.roles import Columns, Roles, UnclearColumnsError, ask, roles_of
from reliacore.formats.rows import Row, names_both_ends
from reliacore.model.names import UniqueNames

_HEADER_WITHIN = 30


class EdgeTable:
    def __init__(self, rows: list[Row], notes: list[str]) -> None:
        self._notes = notes
        at = _header_index(rows)
        self.has_header = at is not None
        if at is None:
            start = next((i for i, row in enumerate(rows) if not _is_remark(row)), len(rows))
            header = [
                f"column {n + 1}"
                for n in range(
                    max((len(r.cells) for r in rows[start:] if not _is_comment(r)), default=0)
                )
            ]
        else:
            start, header = at + 1, rows[at].cells
        if skipped := [
            row.cells[0] or row.cells[-1]
            for row in rows[: start - self.has_header]
            if not _is_comment(row)
        ]:
            notes.append(f"Ignored above the table: {listed(skipped, 2)}.")
        namer = UniqueNames()
        self._repeated = {title for title in header if header.count(title) > 1 and title}
        self.titles = [
            namer.fresh(title.lstrip("#% ") or f"column {n + 1}") for n, title in enumerate(header)
        ]
        self.rows = [row for row in rows[start:] if row.cells != header or not self.has_header]

    def graph(self, format_name: str, columns: Columns) -> tuple[RawGraph, Columns]:
        """The edges, and the choice of columns with what had to be inferred."""
        for title in self._repeated:
            if not columns and any(
                cells.rank_as(role, title) is not None for role in cells.ROLES[:4]
            ):
                raise UnclearColumnsError(
                    f"Two columns are titled {shown(title)}. Keep one.", self.titles
                )
        roles = roles_of(self.titles, columns)
        if "from" not in roles or "to" not in roles:
            roles |= self._ends_by_position(roles)
        if not self.has_header and not {"p", "q"} & {*columns}:
            roles |= self._reliability_by_value(roles)
        if roles["from"] == roles["to"]:
            raise UnclearColumnsError(
                "The two ends need two different columns.", self.titles, roles
            )
        found = RawGraph(format_name, notes=self._notes, lists_its_nodes=False)
        for row in self._edge_rows(roles):
            if len(row.cells) > len(self.titles):
                raise InvalidSystemError(
                    f"Row {row.number} has {len(row.cells)} cells, but the header has "
                    f"{len(self.titles)}. "
                    "Is there a decimal comma, or a name with a delimiter in it, without "
                    "quotation marks?"
                )
            values = dict.fromkeys(self.titles, "") | dict(
                zip(self.titles, map(_unguarded, row.cells), strict=False)
            )
            ends = values.pop(roles["from"]), values.pop(roles["to"])
            found.edges.append(RawEdge(f"Row {row.number}", *ends, values))
        chosen: Roles = {role: roles[role] for role in ("from", "to", "p") if role in roles}
        return found, {**columns, **chosen}

    def _edge_rows(self, roles: Roles) -> list[Row]:
        """Without comments, and without remarks below the last edge."""
        ends = [self.titles.index(roles[end]) for end in ("from", "to")]
        rows = [row for row in self.rows if not (_is_comment(row) and self._is_prose(row))]
        nodes = {row.cells[end] for row in rows if len(row.cells) > max(ends) for end in ends}
        below = []
        while rows and sum(map(bool, rows[-1].cells)) == 1 and rows[-1].cells[-1] not in nodes:
            below.append(rows.pop().cells[-1])
        if below:
            self._notes.append(f"Ignored below the table: {listed(below[::-1], 2)}.")
        return rows

    def _is_prose(self, row: Row) -> bool:
        """Whether a row that starts with # is a comment, rather than a name such as #12."""
        return not (self.has_header and row.cells[0][1:].isdigit() and len(row.cells) > 1)

    def _column(self, title: str) -> list[str]:
        at = self.titles.index(title)
        return [
            row.cells[at]
            for row in self.rows
            if len(row.cells) > at and row.cells[at] and not _is_remark(row)
        ]

    def _ends_by_position(self, roles: Roles) -> Roles:
        """The first two free columns, unless another could just as well hold nodes."""
        free = [
            title for title in self.titles if title not in roles.values() and self._column(title)
        ]
        if len(free) >= 2 and not {"from", "to"} & {*roles}:
            nodes = {*self._column(free[0]), *self._column(free[1])}
            others = [self._column(title) for title in free[2:]]
            is_weighted_list = len(others) == 1 and not self.has_header and _are_numbers(others[0])
            rivals = (2 * sum(cell in nodes for cell in other) >= len(other) for other in others)
            is_ragged = not self.has_header and any(
                len(o) < len(self._column(free[0])) and not _are_numbers(o) for o in others
            )
            if is_weighted_list or not (any(rivals) or is_ragged or (others and self.has_header)):
                self._notes.append(
                    f"The ends were taken from {shown(free[0])} and {shown(free[1])}."
                )
                return {"from": free[0], "to": free[1]}
        raise UnclearColumnsError(
            f"It is not clear which of the columns {listed(self.titles)} hold the two ends. "
            + ask("from", self.titles[0]),
            self.titles,
            roles,
        )

    def _reliability_by_value(self, roles: Roles) -> Roles:
        """Without a title, only values that all lie above one half are taken for reliabilities."""
        fractions = {}
        for title in (title for title in self.titles if title not in roles.values()):
            values = [cells.number_in(cell) for cell in self._column(title)]
            numbers = [value for value in values if value is not None]
            if 2 * sum(0 <= value < 1 for value in numbers) > len(values) or (
                numbers and 0 <= min(numbers) < 1 >= max(numbers)
            ):
                fractions[title] = numbers
        if not fractions:
            return {}
        (title, numbers), *more = fractions.items()
        if more or min(numbers) <= 0.5:
            raise UnclearColumnsError(
                f"The table has no header, so {shown(title)} could hold reliabilities, failure "
                f"probabilities or weights. {ask('p', title)}",
                self.titles,
                roles,
            )
        self._notes.append(f"The table has no header; {shown(title)} was taken for reliabilities.")
        return {"p": title}


def _unguarded(cell: str) -> str:
    return (
        cell[1:] if cell[:1] == "'" and cell.lstrip("'").startswith(cells.GUARDED_STARTS) else cell
    )


def _are_numbers(column: Sequence[str]) -> bool:
    return all(cells.number_in(cell) is not None for cell in column)


def _is_comment(row: Row) -> bool:
    return row.cells[0].startswith(("#", "%", "//"))


def _is_remark(row: Row) -> bool:
    return sum(map(bool, row.cells)) < 2 or _is_comment(row)


def _header_index(rows: list[Row]) -> int | None:
    top = rows[:_HEADER_WITHIN]
    named = [
        at
        for at, row in enumerate(top)
        if names_both_ends(row.cells) and not any(map(_is_fraction, row.cells))
    ]
    for at in named:
        width = len(top[at].cells)
        is_title = (
            at + 1 in named
            and top[at + 1].cells != top[at].cells
            and len(top[at + 1].cells) != width
        )  # "From A to B"
        if not is_title and (width > 2 or all(_is_remark(row) for row in top[:at])):
            return at
    at = next((at for at, row in enumerate(top) if not _is_remark(row)), -1)
    if at < 0:
        return None
    first, rest = (
        top[at].cells,
        [row.cells for row in rows[at + 1 : at + 30] if not _is_remark(row)],
    )
    if any(cells.number_in(cell) is not None for cell in first):
        return None
    # Words above columns of numbers are titles; so are words known as titles, past the two ends.
    over_numbers = [
        len(column := [row[i] for row in rest if len(row) > i and row[i]]) > 0
        and _are_numbers(column)
        for i, cell in enumerate(first)
        if cell
    ]
    is_known = any(
        cells.rank_as(role, cell) is not None for cell in first[2:] for role in cells.ROLES
    )
    return (
        at if is_known or any(over_numbers[2:]) or (all(over_numbers) and len(rest) > 2) else None
    )


def _is_fraction(cell: str) -> bool:
    return not cell.isdigit() and cells.number_in(cell) is not None
