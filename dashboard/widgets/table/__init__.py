"""Tables of text."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, TypedDict, Unpack

from dashboard.widgets.base.mount import Message, mount

Row = Mapping[str, str]

_MOST_LIT = 1000


class Looks(TypedDict, total=False):
    words: Collection[str]  # These columns are set to the left, as the first is.
    explanations: Mapping[str, str]
    colours: Sequence[str]
    height: int
    chosen: int | None
    lights: Sequence[Collection[str]] | None  # By row: what lights up when it is pointed at.
    editable: Collection[str]
    keys: Sequence[str]
    below: str  # The last column, if it is to have a line of its own in each row.
    fitted: Collection[str]  # In an editable table, the columns that are as wide as their numbers.
    summaries: int  # So many rows at the top stand for several others.


def table(
    key: str,
    label: str,
    rows: Sequence[Row],
    *,
    on_choose: Callable[[int | None], None] | None = None,
    on_edit: Callable[[str, str, str], None] | None = None,
    **looks: Unpack[Looks],
) -> None:
    """``on_edit`` gets the row's key, the column's title and the new text."""

    def receive(message: Message) -> None:
        if on_edit and "text" in message:
            on_edit(message["row"], message["column"], message["text"])
        elif on_choose:
            on_choose(message["row"])

    data = table_data(label, rows, **looks) | {"canChoose": on_choose is not None}
    mount("table", key, data, receive)


def _width(numbers: Sequence[str]) -> str:
    return f"{0.5 * max(5, *map(len, numbers)) + 1.1:.1f}rem"


def table_data(label: str, rows: Sequence[Row], **looks: Unpack[Looks]) -> dict[str, Any]:
    """What table.js draws, alone or inside another widget."""
    columns = [
        {
            "title": title,
            "isNumber": index > 0 and title not in looks.get("words", ()),
            "isEditable": title in looks.get("editable", ()),
            "isBelow": title == looks.get("below"),
            "help": looks.get("explanations", {}).get(title),
        }
        for index, title in enumerate(rows[0] if rows else ())
    ]
    lights = looks.get("lights")
    return {
        "label": label,
        "columns": columns,
        "rows": [list(row.values()) for row in rows],
        "keys": looks.get("keys"),
        "widths": [
            _width([row[title] for row in rows]) if title in looks.get("fitted", ()) else None
            for title in (rows[0] if rows else ())
        ],
        "summaries": looks.get("summaries", 0),
        "colours": looks.get("colours"),
        "height": looks.get("height", 360),
        "chosen": looks.get("chosen"),
        "lights": lights and [list(each) if len(each) <= _MOST_LIT else [] for each in lights],
    }
