"""Rows of cells from an Excel workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import chain
from typing import Any

from reliacore.errors import InvalidSystemError
from reliacore.formats.tables.rows import HEADER_WITHIN, Row, kept_rows, names_both_ends, unpacked
from reliacore.limits import MAX_UNPACKED_BYTES

_MAX_CELLS = 5_000_000
_UNCALCULATED = re.compile(
    rb'<c (?![^>]{0,99}t="str")[^>]{0,99}><f>[^<]*+</f>(?:<v ?/>|<v></v>|</c>)'
)


def workbook_rows(data: bytes, notes: list[str]) -> list[Row] | None:
    """The first sheet that names both ends, or else has two columns. None for another archive."""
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
        if any(names_both_ends(row.cells) for row in rows[:HEADER_WITHIN])
    )
    with_columns = (name for name, rows in sheets.items() if len(rows[-1].cells) > 1)
    chosen = next(chain(with_header, with_columns, sheets), None)
    if chosen is None:
        raise InvalidSystemError("The workbook has no visible sheet with anything on it.")
    if len(sheets) > 1:
        notes.append(
            f'Only the sheet "{chosen}" was read; the other {len(sheets) - 1} are ignored.'
        )
    return unpacked(sheets[chosen])


def _check_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InvalidSystemError(
            f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB, which is the "
            "limit."
        )


def _check_archive(archive: zipfile.ZipFile) -> None:
    _check_size(sum(member.file_size for member in archive.infolist()))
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

    cells_read = letters_read = 0

    def values(sheet: Any) -> Iterator[tuple[int, list[Any]]]:
        nonlocal cells_read, letters_read
        sheet.reset_dimensions()  # Some programs state a wrong size.
        for number, row in enumerate(sheet.iter_rows(), start=1):
            cells_read += len(row) + 1
            if cells_read > _MAX_CELLS:
                raise InvalidSystemError(f"The workbook has more than {_MAX_CELLS:,} cells.")
            shown = [_as_shown(cell) for cell in row]
            # A text is stored once, however many cells show it.
            letters_read += sum(len(value) for value in shown if type(value) is str)
            _check_size(letters_read)
            yield number, shown

    with warnings.catch_warnings(action="ignore"):  # About styles and extensions.
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False
        )
        visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        return {sheet.title: rows for sheet in visible if (rows := list(kept_rows(values(sheet))))}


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
