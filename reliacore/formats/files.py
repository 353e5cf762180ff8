"""Load and save."""

import os
import warnings
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from reliacore.errors import InvalidSystemError, did_you_mean, shown
from reliacore.formats.reading import SYSTEM_FILE, preview
from reliacore.formats.roles import Columns
from reliacore.formats.writing import LOSSES, WRITERS
from reliacore.limits import MAX_FILE_BYTES
from reliacore.model.system import System, checked_system

SAMPLES = (
    "bridge",
    "series",
    "parallel",
    "two_out_of_three",
    "five_components",
    "six_blocks",
    "grid",
    "dodecahedron",
    "cooling_water",
    "common_cause",
    "alpha_model",
    "sprinklers",
    "web_shop",
    "island_grid",
    "radio_mesh",
)
# Found by its place and not imported, since a user's own sample_systems.py would be found first.
_SAMPLE_FOLDER = Path(__file__).parents[2] / "sample_systems"


def load(
    path: str | os.PathLike[str],
    terminals: Iterable[object] | None = None,
    p: float | None = None,
    *,
    columns: Columns | None = None,
    nodes: str | os.PathLike[str] | None = None,
    sheet: str | None = None,
    top: str | None = None,
    mission_time: float | None = None,
) -> System:
    """Read a file in any of the ``FORMATS``.

    Whatever is ignored or assumed is reported as a ``UserWarning``.

    Parameters
    ----------
    path : path
        The format is told from the content.
    terminals : iterable, optional
        Nodes, by label or else by id; the first is the source. They replace the file's own.
    p : float, optional
        The reliability of each component for which the file gives none.
    columns : mapping, optional
        Which column or attribute has a role, where its title does not say. None says that no
        column has it. The roles are "from", "to", "p", "q", "component", "name", "type",
        "directed", "in_service", "parallel", "mtbf", "mttr", "failure_rate", "repair_rate" and
        "mission_time", and for the nodes "node_id", "node_name", "node_p" and so on. Without a
        header, the titles are "column 1", "column 2" and so on.
    nodes : path, optional
        A table with a row for each node: its id, and any of label, p or q, and position. For
        a fault tree it is a second Open-PSA file, such as one with the basic events.
    sheet : str, optional
        The sheet of a workbook that holds the edges; by default the one that fits best.
    top : str, optional
        The gate of an Open-PSA file that is the top event. A file with several needs it.
    mission_time : float, optional
        In hours, for an Open-PSA file that leaves it open; by default 8,760.

    Raises
    ------
    InvalidSystemError
    """
    node_table = None if nodes is None else _content(nodes)
    found = preview(
        _content(path),
        terminals,
        p,
        name=Path(path).name,
        columns=columns,
        nodes=node_table,
        sheet=sheet,
        top=top,
        mission_time=mission_time,
    )
    system = found.complete(has_default=p is not None)
    if system.unfinished:
        raise InvalidSystemError(f'{system.unfinished} Give them as in terminals=["s", "t"].')
    for note in filter(None, (*found.notes, found.format != SYSTEM_FILE and found.warning)):
        warnings.warn(f"{Path(path).name}: {note}", stacklevel=2)
    return system


def _content(path: str | os.PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InvalidSystemError(f"Cannot read {os.fspath(path)}: {error.strerror}.") from None


def loads(data: bytes | str) -> System:
    """The system in the content of a file, which may be an ``unfinished`` drawing."""
    return preview(data).complete(has_default=False)


def dumps(system: System, format: str = "json") -> bytes:
    """The content of a system file ("json"), of "graphml", of an edge table ("csv"), of an
    Open-PSA fault tree ("xml"), or of a workbook with the components, their importance and the
    smallest sets ("xlsx").

    A format that would change the system's reliability is refused. ``losses`` tells the rest.
    """
    if format not in WRITERS:
        raise InvalidSystemError(f"Reliacore writes {', '.join(WRITERS)}, not {shown(format)}.")
    return WRITERS[format](checked_system(system))


def losses(system: System, format: str) -> list[str]:
    """What of this system a format cannot hold, such as "the terminals"."""
    checked_system(system)
    return LOSSES[format](system) if format in LOSSES else []


def save(system: System, path: str | os.PathLike[str]) -> None:
    """Write GraphML for a name in .graphml, an edge table for .csv, a workbook for .xlsx, an
    Open-PSA fault tree for .xml, and else a system file.

    What the format cannot hold is reported as a ``UserWarning``.
    """
    suffix = Path(path).suffix.lower().removeprefix(".")
    is_other = suffix in ("gml", "gexf", "tsv")
    format = suffix if suffix in WRITERS or is_other else "json"
    Path(path).write_bytes(dumps(system, format))
    if lost := losses(system, format):
        what = {"csv": "An edge table", "xlsx": "A workbook", "xml": "A fault tree"}[format]
        warnings.warn(f"{what} cannot hold {', '.join(lost)}.", stacklevel=2)


def load_sample(name: str) -> System:
    """One of the systems that come with Reliacore. ``SAMPLES`` lists their names.

    Examples
    --------
    >>> load_sample("bridge")
    <System 'Bridge': network, 5 components>
    """
    if name not in SAMPLES:
        hint = did_you_mean(str(name), SAMPLES) or f" The samples: {', '.join(SAMPLES)}."
        raise InvalidSystemError(f"There is no sample {shown(name)}.{hint}")
    return _sample(name)


@cache
def _sample(name: str) -> System:
    return loads((_SAMPLE_FOLDER / f"{name}.json").read_bytes())
