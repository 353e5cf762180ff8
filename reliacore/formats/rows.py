"""Rows of cells from delimited text or from a workbook."""

import ast
import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from reliacore.errors import InvalidSystemError
from reliacore.formats.cells import number_in, rank_as
from reliacore.formats.raw_graph import check_element_count
from reliacore.limits import MAX_COLUMNS, MAX_UNPACKED_BYTES
from reliacore.model.names import tidy

_DELIMITERS = ("\t", ";", "|", ",", " ")
_SAMPLE_ROWS = 60
_MAX_CELLS = 5_000_000
_UNCALCULATED = re.compile(
    rb'<c (?![^>]{0,99}t="str")[^>]{0,99}><f>[^<]*+</f>(?:<v ?/>|<v></v>|</c>)'
)


class Row(NamedTuple):
    number: int
    cells: list[str]  # Without the empty ones at the end.


def names_both_ends(cells: list[str]) -> bool:
    return all(
        any(rank_as(end, cell) is not None for cell in cells[:MAX_COLUMNS])
        for end in ("from", "to")
    )


def _kept(rows: Iterable[tuple[int, Iterable[Any]]]) -> Iterator[Row]:
    count = 0
    for number, values in rows:
        cells = [tidy(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) > MAX_COLUMNS:
            raise InvalidSystemError(f"Row {number} has more than {MAX_COLUMNS} columns.")
        if cells:
            check_element_count(count := count + 1)
            yield Row(number, cells)


def text_rows(text: str) -> list[Row]:
    if hint := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):  # Excel's own.
        return list(_split(text[hint.end() - 1 :], hint[1]))
    if re.match(r"(?:[#%].*\n)*\S+ \S+ \{.*\}\n", text[:10_000] + "\n"):
        return list(_kept(_networkx_edge_list(text)))
    sample = text[:200_000].rpartition("\n")[0] if len(text) > 200_000 else text
    return list(_split(text, max(_DELIMITERS, key=lambda each: _fit(sample, each))))


def _split(text: str, delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        text = text.replace("\t", " ")
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)

    def rows() -> Iterator[tuple[int, list[str]]]:
        start = 1
        for cells in reader:
            # An open quotation mark swallows the rows after it, delimiters and all.
            swallowed = (cell.split("\n")[1] for cell in cells if "\n" in cell and delimiter != " ")
            if any(line.count(delimiter) >= max(len(cells) - 1, 1) for line in swallowed):
                raise InvalidSystemError(
                    f"Row {start}: a quotation mark is not closed on its line."
                )
            yield start, cells
            start = reader.line_num + 1

    try:
        yield from _kept(rows())
    except csv.Error as error:
        raise InvalidSystemError(
            f"Row {reader.line_num} cannot be read: {error}. Is a quotation mark left open?"
        ) from None


def _fit(sample: str, delimiter: str) -> tuple[bool, bool, bool, bool]:
    """Larger is better: a header, rows that split at all, evenly, and into a number at the end."""
    try:
        rows = [row.cells for row in islice(_split(sample, delimiter), _SAMPLE_ROWS)]
    except InvalidSystemError:  # If it is the only delimiter about, its error is the one to show.
        return False, sample.count(delimiter) >= sample.count("\n"), False, False
    has_header = any(len(cells) > 1 and names_both_ends(cells) for cells in rows[:12])
    rows = [cells for cells in rows if not cells[0].startswith(("#", "%"))]
    widths = Counter(len(cells) for cells in rows if len(cells) > 1)
    split = widths.total() / max(len(rows), 1)
    if delimiter == " ":  # Spaces are also found in names, and after other delimiters.
        is_last_resort = any(
            re.search(r"[;|]|,(?![0-9])|(?<![0-9]),", " ".join(cells))
            for cells in rows
            if len(cells) > 1
        )
        has_header, split = has_header and not is_last_resort, split * (1 - 0.6 * is_last_resort)
    ends_in_number = all(len(cells) > 2 and number_in(cells[-1]) is not None for cells in rows[1:])
    return (
        has_header and split > 0.3,
        split > 0.5,
        round(split, 1) >= 0.9,
        ends_in_number and delimiter != "," and "\t" not in sample,
    )


def _networkx_edge_list(text: str) -> Iterator[tuple[int, list[Any]]]:
    """Lines such as ``a b {'p': 0.9}``, turned into a table with a header."""
    rows: list[tuple[int, list[str], dict[Any, Any]]] = []
    titles: dict[Any, None] = {}
    for number, line in enumerate(text.split("\n"), start=1):
        if line.strip() and line[0] not in "#%":
            ends, brace, rest = line.partition("{")
            try:
                data = dict(ast.literal_eval((brace + rest)[:2000] or "{}"))
                source, target = ends.split()
            except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
                raise InvalidSystemError(f"Line {number} is not like a b {{'p': 0.9}}.") from None
            rows.append((number, [source, target], data))
            check_element_count(len(rows))
            titles |= dict.fromkeys(data)
    yield 0, ["from", "to", *titles]
    yield from ((number, [*ends, *map(data.get, titles)]) for number, ends, data in rows)


def workbook_rows(data: bytes, notes: list[str]) -> list[Row] | None:
    """The first sheet that names both ends, or else the first. None for another kind of archive."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                return None
            _check_archive(archive)
        sheets = _sheets(data)
    except InvalidSystemError:
        raise
    except Exception as error:  # A damaged archive raises whatever its bytes happen to provoke.
        raise InvalidSystemError(
            f"The workbook is damaged ({type(error).__name__}). Save it again, or as CSV."
        ) from None
    with_header = (
        name
        for name, rows in sheets.items()
        if any(names_both_ends(row.cells) for row in rows[:30])
    )
    chosen = next(with_header, next(iter(sheets), ""))
    if len(sheets) > 1:
        notes.append(
            f'Only the sheet "{chosen}" was read; the other {len(sheets) - 1} are ignored.'
        )
    return sheets.get(chosen, [])


def _check_archive(archive: zipfile.ZipFile) -> None:
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InvalidSystemError(
            f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB, which is the "
            "limit."
        )
    for member in archive.infolist():
        with archive.open(member) as part:
            content = part.read(member.file_size)
        if b"<!ENTITY" in content:
            raise InvalidSystemError("The workbook declares XML entities, which are not read.")
        if member.filename.startswith("xl/worksheets/") and _UNCALCULATED.search(content):
            raise InvalidSystemError(
                "The workbook has formulas that were never calculated. Open it in a spreadsheet "
                "and save it again."
            )


def _sheets(data: bytes) -> dict[str, list[Row]]:
    import openpyxl

    cells_read = 0

    def values(sheet: Any) -> Iterator[tuple[int, list[Any]]]:
        nonlocal cells_read
        sheet.reset_dimensions()  # Some programs state a wrong size.
        for number, row in enumerate(sheet.iter_rows(), start=1):
            cells_read += len(row) + 1
            if cells_read > _MAX_CELLS:
                raise InvalidSystemError(f"The workbook has more than {_MAX_CELLS:,} cells.")
            yield number, [_as_shown(cell) for cell in row]

    with warnings.catch_warnings(action="ignore"):  # About styles and extensions.
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False
        )
        visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        return {sheet.title: rows for sheet in visible if (rows := list(_kept(values(sheet))))}


def _as_shown(cell: Any) -> Any:
    value = cell.value
    if type(value) not in (int, float):
        return value
    form = cell.number_format or ""
    if "%" in form and '"%"' not in form and "\\%" not in form:
        return f"{100 * value:.15g}%"
    if value == int(value):
        return f"{int(value):0{len(form) if set(form) == {'0'} else 1}d}"
    return repr(value)
