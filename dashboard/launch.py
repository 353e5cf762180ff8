"""The ``reliacore`` command."""

import argparse
import contextlib
import ipaddress
import os
import socket
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from dashboard.server import warm_up

DEFAULT_PORT = 8501
FILE_VARIABLE = "RELIACORE_FILE"  # How the pages learn of the file on the command line.

_MAX_UPLOAD_MB = 20
_HERE = Path(__file__).parent
_SETTINGS = {
    "server.headless": True,
    "server.showEmailPrompt": False,
    "server.fileWatcherType": "none",
    "server.maxUploadSize": _MAX_UPLOAD_MB,
    "browser.gatherUsageStats": False,
    # The banner would look up this machine's public address on the internet.
    "logger.hideWelcomeMessage": True,
    "logger.level": "warning",
    "client.toolbarMode": "viewer",
    "client.showErrorDetails": "none",
    "client.showErrorLinks": False,
    "runner.magicEnabled": False,
    # A full collection after every script would halve the rate at which charts follow a slider.
    "runner.postScriptGC": False,
    "theme.light.primaryColor": "#0072B2",
    "theme.dark.primaryColor": "#2B8CCE",
}


def main(argv: Sequence[str] | None = None) -> None:
    options = _parser().parse_args(argv)
    if options.file:
        _open_with(options.file)
    port = _free_port(options.host, options.port)
    with contextlib.suppress(KeyboardInterrupt):
        _serve(options.host, port, open_browser=not options.no_browser)
    print("Reliacore has stopped.")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("reliacore", description="Start the Reliacore dashboard.")
    parser.add_argument("file", nargs="?", metavar="FILE", help="a system to open")
    parser.add_argument(
        "--port", type=int, metavar="N", help=f"default: the first free one from {DEFAULT_PORT}"
    )
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        metavar="H",
        help="the address to listen on; the default serves only this machine",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    return parser


def _open_with(file: str) -> None:
    import reliacore as rc

    try:
        with open(file, "rb") as source:
            rc.preview(source.read(_MAX_UPLOAD_MB * 10**6 + 1), name=file)
    except OSError as error:
        sys.exit(f"Cannot read {file}: {error.strerror}.")
    except rc.ReliacoreError as error:
        sys.exit(f"{file}: {error}")
    os.environ[FILE_VARIABLE] = str(Path(file).resolve())


def _free_port(host: str, wanted: int | None) -> int:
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


def _serve(host: str, port: int, open_browser: bool) -> None:
    import streamlit as st

    _forbid_address_lookups()
    address = _address_to_share(host, port)

    @contextlib.asynccontextmanager
    async def announce(_app: Any) -> AsyncIterator[None]:
        print(f"Reliacore is running at {address}  (Ctrl-C stops it)", flush=True)
        warm_up.start()  # While the browser loads the page.
        if open_browser:
            threading.Timer(0.3, webbrowser.open, [address]).start()
        yield

    settings = _SETTINGS | {"server.address": host, "server.port": port}
    if _is_loopback(host):  # Keeps other web sites from reaching it under a name of theirs.
        settings["server.allowedHosts"] = sorted({host, "localhost", "127.0.0.1"})
    st.App(_HERE / "frame" / "script.py", routes=_routes(), lifespan=announce).run(config=settings)


def _routes() -> list[Any]:
    from starlette.responses import FileResponse
    from starlette.routing import Route

    plotly = Path(str(getattr(find_spec("plotly"), "origin", ""))).parent
    files = {each.relative_to(_HERE).as_posix(): each for each in _HERE.glob("widgets/*/*.js")}
    files["plotly.min.js"] = plotly / "package_data" / "plotly.min.js"

    def serving(file: Path) -> Any:
        # The type is stated because Windows may map .js to plain text, which modules refuse.
        headers = {"Cache-Control": "max-age=86400" if "plotly" in file.name else "no-cache"}
        return lambda _request: FileResponse(file, media_type="text/javascript", headers=headers)

    return [Route(f"/reliacore/{name}", serving(file)) for name, file in files.items()]


def _forbid_address_lookups() -> None:
    """On a connection from an unknown origin, Streamlit would ask the internet for this machine's
    addresses. It has no setting against that."""
    from streamlit import net_util

    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _address_to_share(host: str, port: int) -> str:
    if host in ("0.0.0.0", "::"):
        host = socket.gethostname()
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
