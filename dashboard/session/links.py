"""Share links. The path is the page, and the parameters are:

- "s", the system file, compressed;
- the settings of the page's view, by their names;
- "lesson", the name of a shipped lesson, or "l", a lesson file, compressed; "step", from 1; and
  "revealed". Without "s", the system is the step's own.
"""

import base64
import binascii
import json
import zlib
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

import reliacore as rc

PARAMETER = "s"
LESSON_PARAMETERS = ("lesson", "l", "step", "revealed")
MAX_LENGTH = 8_000  # Servers and mail programs refuse or break longer addresses.


def share_link(
    page_address: str, system: rc.System | None, more: Mapping[str, Any] | None = None
) -> str | None:
    """None where it would be too long."""
    parameters = {name: _written(value) for name, value in (more or {}).items()}
    if system is not None:
        document = json.loads(rc.dumps(system))
        compact = json.dumps(document, separators=(",", ":"), ensure_ascii=False)
        # Last, so that a link that is cut short is always known to be.
        parameters[PARAMETER] = packed(compact)
    link = f"{page_address}?{urlencode(parameters)}"
    return link if len(link) <= MAX_LENGTH else None


def _written(value: object) -> object:
    if isinstance(value, list | dict):
        return json.dumps(value, separators=(",", ":"), ensure_ascii=False)
    return ",".join(value) if isinstance(value, tuple) else value


def packed(text: str) -> str:
    return base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")


def unpacked(parameter: str) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        content = unpacker.decompress(base64.urlsafe_b64decode(parameter + "=="), rc.MAX_FILE_BYTES)
    except (binascii.Error, zlib.error, ValueError):
        content = b""
    if unpacker.unconsumed_tail and content:
        raise rc.InvalidSystemError(
            f"The link unpacks to more than {rc.MAX_FILE_BYTES // 10**6} MB, which is the limit."
        )
    if not unpacker.eof:
        raise rc.InvalidSystemError("The link is cut short or damaged. Ask for it again, whole.")
    return content


def system_in(parameter: str) -> rc.System:
    content = unpacked(parameter)
    try:
        return rc.loads(content)
    except rc.InvalidSystemError as error:
        raise rc.InvalidSystemError(f"The link's system cannot be opened. {error}") from None
