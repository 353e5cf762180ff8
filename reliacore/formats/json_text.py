"""JSON as text, with messages for the slips that people make when they edit it."""

import json
import re
from typing import Any

from reliacore.errors import InvalidSystemError, shown
from reliacore.limits import MAX_NESTING

_TOO_DEEP = f"The JSON is nested more than {MAX_NESTING} levels deep."


def parse_json(text: str) -> Any:
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
        if re.search(r"\\u[dD][89a-fA-F]", text):
            json.dumps(document, ensure_ascii=False).encode()
        _check_depth(document)
        return document
    except UnicodeEncodeError:
        raise InvalidSystemError("The file has a \\u escape that is only half a letter.") from None
    except json.JSONDecodeError as error:
        raise InvalidSystemError(
            f"The JSON is broken at line {error.lineno}, column {error.colno}: {_cause(error)}"
        ) from None
    except RecursionError:
        raise InvalidSystemError(_TOO_DEEP) from None
    except InvalidSystemError:
        raise
    except ValueError:
        raise InvalidSystemError("The file holds a number with thousands of digits.") from None


def _check_depth(document: Any) -> None:
    layer = [document]
    for _ in range(MAX_NESTING + 1):
        parts = (
            each.values() if type(each) is dict else each
            for each in layer
            if type(each) in (dict, list)
        )
        layer = [part for each in parts for part in each]
    if layer:
        raise InvalidSystemError(_TOO_DEEP)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for key, value in pairs:
        if key in entries:  # json would silently keep the last.
            raise InvalidSystemError(f"The key {shown(key)} stands twice in one object. Keep one.")
        entries[key] = value
    return entries


def _cause(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].lstrip()
    if not after:
        return "the file ends before every bracket is closed."
    if "trailing comma" in error.msg or (before.endswith(",") and after[0] in "]}"):
        return "remove the comma before the closing bracket."
    if after[0] in "'“”‘’":
        return 'use straight double quotes (") around text.'
    if word := re.match("True|False|None", after):
        return f"JSON spells {word[0]} as {word[0].lower().replace('none', 'null')}."
    if after.startswith(("//", "/*", "#")):
        return "JSON has no comments. Remove this one."
    if before.endswith(",") and before[-2:-1].isdigit() and after[0].isdigit():
        return "write numbers with a decimal point, as in 0.9."
    cause = error.msg.removesuffix(" at")
    return f"{cause[0].lower()}{cause[1:]}, near {shown(after.splitlines()[0][:20])}."
