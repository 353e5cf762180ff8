"""Which column, or which attribute of the edges, holds what."""

from collections.abc import Mapping, Sequence

from reliacore.errors import InvalidSystemError, did_you_mean, listed, shown
from reliacore.formats.raw_graph import Sheet
from reliacore.formats.titles import CHANCES, ROLES, Role, is_unclear_chance, rank_as

Columns = Mapping[str, str | None]  # The user's choices: a title for a role, or None for none.
Roles = dict[str, str]

OF_NODES = "node_"  # Before a role, for a column of the node table or an attribute of the nodes.
NODE_ROLES: tuple[Role, ...] = (*CHANCES, "type", "in_service")
NODE_CHOICES = tuple(OF_NODES + role for role in ("id", "name", *NODE_ROLES, "x", "y"))


class UnclearColumnsError(InvalidSystemError):
    """The file can be read once the user says which column is which."""

    def __init__(self, message: str, roles: Roles | None = None, advice: str = "") -> None:
        super().__init__(message, advice=advice)
        self.roles = roles or {}
        self.format, self.table = "", Sheet()  # Set by the reader that asks.


def checked_columns(columns: Columns | None) -> Columns:
    if not isinstance(columns or {}, Mapping):
        raise InvalidSystemError(f'columns must be like {{"q": "risk"}}, not {shown(columns)}.')
    for role in columns or {}:
        if role not in (*ROLES, *NODE_CHOICES):
            known = ", ".join((*ROLES, *NODE_CHOICES))
            raise InvalidSystemError(f"columns: {shown(role)} is not one of {known}.")
    return columns or {}


def for_edges(columns: Columns) -> Columns:
    return {role: title for role, title in columns.items() if role in ROLES}


def for_nodes(columns: Columns) -> Columns:
    return {role[len(OF_NODES) :]: title for role, title in columns.items() if role not in ROLES}


def check_chosen(titles: Sequence[str], columns: Columns) -> None:
    for title in columns.values():
        if title is not None and title not in titles:
            hint = did_you_mean(str(title), titles) or f" There are: {listed(titles) or 'none'}."
            raise InvalidSystemError(f"There is no column {shown(title)}.{hint}")


def roles_of(titles: Sequence[str], columns: Columns, wanted: Sequence[Role] = ROLES) -> Roles:
    check_chosen(titles, columns)
    roles: Roles = {}
    rivals: list[str] = []
    for role in wanted:
        ranks = {title: rank_as(role, title) for title in titles if title not in columns.values()}
        fitting = sorted((rank, title) for title, rank in ranks.items() if rank is not None)
        if role in columns:
            if (chosen := columns[role]) is not None:
                roles[role] = chosen
        elif len(fitting) > 1 and (
            role in ("p", "q") or (role in ("from", "to") and fitting[0][0] == fitting[1][0])
        ):
            rivals = [role, *(title for _, title in fitting)]
        elif fitting:
            roles[role] = fitting[0][1]
    if rivals:
        raise UnclearColumnsError(
            f"The columns {listed(rivals[1:])} could each be {shown(rivals[0])}.",
            roles,
            ask(rivals[0], rivals[1]),
        )
    unclear = [title for title in titles if is_unclear_chance(title)]
    if unclear and not {"p", "q"} & {*roles, *columns}:
        raise UnclearColumnsError(
            f"The column {shown(unclear[0])} does not say whether it is the probability of working "
            "(p) or of failing (q).",
            roles,
            ask("p", unclear[0]),
        )
    return roles


def ask(role: str, title: str) -> str:
    choice = f"columns={{{role!r}: {title!r}}}"
    return f"Title the columns from, to, and p or q; or choose them, as in {choice}."
