"""The ``reliacore`` command. It imports the library only where it must, to start sooner."""

import argparse
import contextlib
import threading
import tomllib
import webbrowser
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from dashboard.server import addresses

_SETTINGS_FILE = Path(__file__).parent / ".streamlit" / "config.toml"


def main(argv: Sequence[str] | None = None) -> None:
    parser = _parser()
    options = parser.parse_args(argv)
    if options.version:
        import reliacore as rc

        print(f"reliacore {rc.__version__}")
        return
    is_report = options.report or options.json
    given = options.second_file, options.terminals, options.p, options.top, options.mission_time
    if not options.file and (is_report or any(each is not None for each in given)):
        parser.error("name the FILE first, as in: reliacore FILE --report --terminals A B")
    opening_file = None
    if options.file:
        from dashboard.ui import terminal

        flags = terminal.Flags(*given)
        if is_report:
            terminal.report(options.file, flags, as_json=options.json)
            return
        content = terminal.checked_content(options.file, flags)
        opening_file = Path(options.file).name, content
    with contextlib.suppress(KeyboardInterrupt):
        _serve(options, opening_file)
    print("Reliacore has stopped.")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "reliacore", description="Start the Reliacore dashboard, or report on a file."
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help="a system to open")
    parser.add_argument(
        "second_file", nargs="?", metavar="MORE", help="its node table, or the rest of a fault tree"
    )
    parser.add_argument("--version", action="store_true", help="print the version")
    add = parser.add_argument_group("reading FILE").add_argument
    add("--terminals", nargs="+", metavar="NODE", help="the nodes to connect, the source first")
    add("--p", metavar="P", help="the reliability of each component for which FILE gives none")
    add("--top", metavar="GATE", help="the top event, if an Open-PSA file has several")
    add("--mission-time", type=float, metavar="HOURS", help="for an Open-PSA file; default: 8760")
    add = parser.add_argument_group("a report, with no server").add_argument
    add("--report", action="store_true", help="print h, Q, the smallest cuts and the importances")
    add("--json", action="store_true", help="print that report as JSON")
    add = parser.add_argument_group("the dashboard").add_argument
    first = addresses.DEFAULT_PORT
    add("--port", type=int, metavar="N", help=f"default: the first free one from {first}")
    add(
        "--host",
        default="127.0.0.1",
        metavar="H",
        help="where to listen; default: this machine only",
    )
    add(
        "--public-url", metavar="URL", help="the address that visitors type, behind a reverse proxy"
    )
    add("--no-browser", action="store_true", help="do not open a browser")
    return parser


def _serve(options: argparse.Namespace, opening_file: tuple[str, bytes] | None) -> None:
    public = options.public_url and addresses.checked_public_url(options.public_url)
    port = addresses.free_port(options.host, options.port)
    settings = dict(_flattened(tomllib.loads(_SETTINGS_FILE.read_text(encoding="utf-8"))))
    settings |= {"server.address": options.host, "server.port": port, "server.headless": True}
    if public:
        settings |= {"browser.serverAddress": public.hostname, "server.baseUrlPath": public.path}

    from dashboard.app import app
    from dashboard.server import site

    site.options = site.Options(opening_file, public and public.geturl())
    if not options.no_browser:
        address = addresses.to_share(options.host, port) + (public.path if public else "")
        threading.Timer(0.5, webbrowser.open, [address]).start()
    app.run(config=settings)


def _flattened(table: Mapping[str, Any], start: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        yield from (
            _flattened(value, f"{start}{key}.")
            if isinstance(value, dict)
            else [(start + key, value)]
        )
