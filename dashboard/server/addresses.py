"""Hosts, ports and the public address."""

import ipaddress
import re
import socket
import sys
from urllib.parse import SplitResult, urlsplit

DEFAULT_PORT = 8501


def free_port(host: str, wanted: int | None) -> int:
    if wanted is not None and not 0 < wanted < 65536:
        sys.exit(f"The port must be from 1 to 65535, not {wanted}.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in [wanted] if wanted else range(DEFAULT_PORT, DEFAULT_PORT + 50):
        try:
            socket.create_server((host, port), family=family).close()
        except OSError as error:
            cause = (error.strerror or str(error)).split(" (while")[0]
        else:
            return port
    sys.exit(f"Cannot listen on {host}, port {port}: {cause}. Try another --port or --host.")


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def to_share(host: str, port: int) -> str:
    if host in ("0.0.0.0", "::"):
        host = socket.gethostname()
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def checked_public_url(url: str) -> SplitResult:
    host, path = r"([\w.-]+|\[[0-9a-f:]+\])(:\d{1,5})?", r"(/[\w~-][\w.~-]*)*/?"
    if not re.fullmatch(f"https?://{host}{path}", url, re.ASCII | re.IGNORECASE):
        sys.exit(
            "--public-url must be the address that visitors type, such as "
            f"https://example.org/reliability, not {url!r}."
        )
    return urlsplit(url.rstrip("/"))
