"""A workbook of a system and its results. A network's sheets can be opened again."""

import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from reliacore.errors import InvalidSystemError, TooLargeError
from reliacore.exact.gates import gate_probabilities
from reliacore.exact.minimal_sets import minimal_cuts, minimal_paths
from reliacore.exact.probability import reliability, unreliability
from reliacore.formats.component_columns import ComponentColumns, column_losses, time_title
from reliacore.formats.guarding import guarded, unguarded
from reliacore.formats.workbook.sheets import RESULT_SHEETS
from reliacore.measures.availability import availability
from reliacore.measures.bracket import bracket
from reliacore.measures.importance import importance
from reliacore.measures.likeliest import likeliest_cuts, likeliest_paths
from reliacore.model.fault_tree import FaultTree
from reliacore.model.lifetime import Lifetime
from reliacore.model.names import natural_key, tidy
from reliacore.model.network import Network
from reliacore.model.system import System

Rows = Iterable[Sequence[Any]]

_SETS = 100
_BRACKET_SECONDS = 5
_LONGEST_TEXT = 32_767  # What a cell holds.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


def holds_structure(system: System) -> bool:
    """Without its common causes, say, a network would open as another system."""
    network = system.structure
    if not isinstance(network, Network) or not network.edges or any(system.common_causes.values()):
        return False
    names = [*system.components, *(node.id for node in network.nodes)]
    return all(tidy(name) == name and len(name) < _LONGEST_TEXT for name in names)


def workbook_losses(system: System) -> list[str]:
    return column_losses(system) if holds_structure(system) else ["the structure"]


def write_workbook(system: System) -> bytes:
    summary: list[Sequence[Any]] = [("System", system.name), ("Description", system.description)]
    sheets: dict[str, Rows] = {
        RESULT_SHEETS[0]: summary,
        RESULT_SHEETS[1]: _components(system),
        RESULT_SHEETS[2]: _importance(system, summary),
        "Cuts": _sets(system, "cuts", summary),
        "Paths": _sets(system, "paths", summary),
    }
    if isinstance(system.structure, FaultTree):
        sheets["Gates"] = _gates(system, system.structure)
    if any(each.mttr for each in system.components.values()):
        with suppress(InvalidSystemError, TooLargeError):  # Some lack their times, say.
            sheets["Outages"] = _outages(system, summary)
    if isinstance(network := system.structure, Network) and holds_structure(system):
        for name, rows in (("Edges", _edges(system, network)), ("Nodes", _nodes(system, network))):
            sheets[name] = [list(map(_readable, row)) for row in rows]
    return _saved(sheets)


def _components(system: System) -> Rows:
    """Beyond p, q and the type, only the columns that some component fills."""
    components = system.components.values()
    more: dict[str, list[Any]] = {
        "label": [each.label or None for each in components],
        time_title("lifetime", system): [_described(each.lifetime) for each in components],
        time_title("mttr", system): [each.mttr for each in components],
        time_title("mission_time", system): [each.mission_time for each in components],
    }
    more = {title: cells for title, cells in more.items() if any(cells)}
    rows = zip(components, *more.values(), strict=True)
    return [
        ("component", "p", "q", "type", *more),
        *((each.name, each.p, each.q, each.type, *rest) for each, *rest in rows),
    ]


def _described(law: Lifetime | None) -> str | None:
    if law is None:
        return None
    return ", ".join([law.distribution, *(f"{k} {v!r}" for k, v in law.parameters.items())])


def _gates(system: System, tree: FaultTree) -> Rows:
    chances: dict[str, float] = {}
    with suppress(TooLargeError):
        chances = dict(gate_probabilities(system))
    rows: list[Sequence[Any]] = [("gate", "kind", "probability", "inputs", "label")]
    for name in reversed(tree.bottom_up):
        gate = tree.gates[name]
        kind = f"at least {gate.k}" if gate.kind == "atleast" else gate.kind
        rows.append((name, kind, chances.get(name), ", ".join(gate.inputs), gate.label or None))
    return rows


def _outages(system: System, summary: list[Sequence[Any]]) -> Rows:
    found, unit = availability(system), system.time_unit or "time unit"
    summary += [
        ("Availability, from the times", found.availability),
        ("Unavailability", found.unavailability),
        (f"Failure frequency (1/{unit})", found.failure_frequency),
        (f"Mean up time ({unit})", found.mean_up_time),
        (f"Mean down time ({unit})", found.mean_down_time),
    ]
    if found.downtime_per_year is not None:
        summary.append((f"Downtime in a year ({unit})", found.downtime_per_year))
    titles = "component", "share of the outages", "share of the downtime saved if it never failed"
    return [titles, *found.shares.itertuples()]


def _importance(system: System, summary: list[Sequence[Any]]) -> Rows:
    try:
        table = importance(system)
        summary += [("h, exact", reliability(system)), ("Q, exact", unreliability(system))]
    except TooLargeError:
        bounds = bracket(system, seconds=_BRACKET_SECONDS)
        table = bounds.importance.copy()
        table.columns = table.columns.map(", ".join)
        summary += [("Q, proved at least", bounds.low), ("Q, proved at most", bounds.high)]
    return [("component", *table.columns), *table.itertuples()]


def _sets(system: System, kind: str, summary: list[Sequence[Any]]) -> Rows:
    exact, likeliest = (
        (minimal_cuts, likeliest_cuts) if kind == "cuts" else (minimal_paths, likeliest_paths)
    )
    rows = [("order", f"probability that all {'fail' if kind == 'cuts' else 'work'}", "components")]
    with suppress(TooLargeError):
        sets = exact(system)
        table = sets.table(_SETS)
        which = "all" if sets.count <= _SETS else f"the smallest {_SETS}"
        summary.append(
            (
                f"Minimal {kind} ({which} are listed)",
                sets.count if sets.count < 10**15 else str(sets.count),
            )
        )
        found = zip(table["components"], table["probability"], strict=True)
        return rows + [(len(each), chance, ", ".join(each)) for each, chance in found]
    likely = likeliest(system, _SETS)
    which = "the likeliest" if likely.is_exact else "a good guess at the likeliest"
    summary.append((f"Minimal {kind} ({which} {len(likely)} are listed)", "too many to count"))
    return rows + [
        (len(each), chance, ", ".join(sorted(each, key=natural_key)))
        for each, chance in zip(likely, likely.probabilities, strict=True)
    ]


def _readable(cell: Any) -> Any:
    """Guarded only if it would be taken for a comment, or lose an apostrophe."""
    is_at_risk = isinstance(cell, str) and (cell[:1] in "#%/" or unguarded(cell) != cell)
    return guarded(cell) if is_at_risk else cell


def _edges(system: System, network: Network) -> Iterator[Sequence[Any]]:
    columns = ComponentColumns(system)
    yield "from", "to", *columns.titles, "directed"
    for edge in network.edges:
        own = columns.cells(edge.component)
        yield edge.source, edge.target, *own, "yes" if edge.directed else "no"


def _nodes(system: System, network: Network) -> Iterator[Sequence[Any]]:
    columns = ComponentColumns(system)
    yield "id", *columns.titles, "terminal", "x", "y"
    places = {terminal: place for place, terminal in enumerate(network.terminals, start=1)}
    for node in network.nodes:
        yield node.id, *columns.cells(node.component), places.get(node.id), node.x, node.y


def _saved(sheets: dict[str, Rows]) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    book, content, bold = openpyxl.Workbook(write_only=True), io.BytesIO(), Font(bold=True)

    def cell(sheet: Any, value: Any, is_title: bool) -> Any:
        if isinstance(value, float) and not math.isfinite(value):
            value = "undefined" if math.isnan(value) else "infinite"
        if isinstance(value, float):  # openpyxl would write only 16 digits.
            number = WriteOnlyCell(sheet, repr(float(value)))
            number.data_type = "n"
            return number
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, _UNWRITABLE.sub(lambda sign: f"_x{ord(sign[0]):04X}_", value))
        text.data_type = "s"  # Or "=1+1" would be stored as a formula.
        if is_title:
            text.font = bold
        return text

    for name, rows in sheets.items():
        sheet, has_header = book.create_sheet(name), name != RESULT_SHEETS[0]
        sheet.freeze_panes = "A2" if has_header else None
        for letter in "ABCDEFGH":
            sheet.column_dimensions[letter].width = 22 if has_header else 44
        for number, row in enumerate(rows):
            sheet.append([cell(sheet, value, has_header and not number) for value in row])
    book.save(content)
    return content.getvalue()
