"""Tables of text."""

from collections.abc import Callable, Collection, Mapping, Sequence

from dashboard.widgets.base.mount import Message, mount

Row = Mapping[str, str]

_MOST_LIT = 1000


def table(
    key: str,
    label: str,
    rows: Sequence[Row],
    *,
    words: Collection[str] = (),
    explanations: Mapping[str, str] | None = None,
    colours: Sequence[str] | None = None,
    height: int = 360,
    chosen: int | None = None,
    on_choose: Callable[[int | None], None] | None = None,
    lights: Sequence[Collection[str]] | None = None,
    editable: Collection[str] = (),
    keys: Sequence[str] | None = None,
    on_edit: Callable[[str, str, str], None] | None = None,
) -> None:
    """The first column and those in ``words`` are set to the left, the rest as numbers.

    ``on_edit`` gets the row's key, the column's title and the new text. ``lights`` has
    for each row the components that light up in the drawing when it is pointed at.
    """
    titles = list(rows[0]) if rows else []
    columns = [
        {
            "title": title,
            "isNumber": index > 0 and title not in words,
            "isEditable": title in editable,
            "help": (explanations or {}).get(title),
        }
        for index, title in enumerate(titles)
    ]

    def receive(message: Message) -> None:
        if on_edit and "text" in message:
            on_edit(message["row"], message["column"], message["text"])
        elif on_choose:
            on_choose(message["row"])

    data = {
        "label": label,
        "columns": columns,
        "rows": [list(row.values()) for row in rows],
        "keys": keys,
        "colours": colours,
        "height": height,
        "canChoose": on_choose is not None,
        "chosen": chosen,
        "lights": lights and [list(each) if len(each) <= _MOST_LIT else [] for each in lights],
    }
    mount("table", key, data, receive)
