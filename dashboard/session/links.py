"""Share links: the page as the path, and the system file, compressed, as the parameter "s"."""

import base64
import binascii
import json
import zlib

import reliacore as rc

PARAMETER = "s"
MAX_LENGTH = 8_000  # Servers and mail programs refuse or break longer addresses.


def share_link(page_address: str, system: rc.System) -> str | None:
    """None for a system that is too large for a link."""
    compact = json.dumps(json.loads(rc.dumps(system)), separators=(",", ":"), ensure_ascii=False)
    packed = base64.urlsafe_b64encode(zlib.compress(compact.encode(), 9)).decode().rstrip("=")
    link = f"{page_address}?{PARAMETER}={packed}"
    return link if len(link) <= MAX_LENGTH else None


def system_in(packed: str) -> rc.System:
    unpacker = zlib.decompressobj()
    try:
        content = unpacker.decompress(base64.urlsafe_b64decode(packed + "=="), rc.MAX_FILE_BYTES)
    except (binascii.Error, zlib.error, ValueError):
        content = b""
    if unpacker.unconsumed_tail and content:
        raise rc.InvalidSystemError(
            f"The link unpacks to more than {rc.MAX_FILE_BYTES // 10**6} MB, which is the limit."
        )
    if not unpacker.eof:
        raise rc.InvalidSystemError("The link is cut short or damaged. Ask for it again, whole.")
    try:
        return rc.loads(content)
    except rc.InvalidSystemError as error:
        raise rc.InvalidSystemError(f"The link's system cannot be opened. {error}") from None
