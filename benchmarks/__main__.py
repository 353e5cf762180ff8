"""python -m benchmarks [PART ...]"""

import argparse
from importlib import import_module
from pathlib import Path

_USUAL = ("exact", "sampling", "browser")
_ON_REQUEST = ("coverage", "classroom")


def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m benchmarks", description="Print results as Markdown."
    )
    parser.add_argument(
        "parts", nargs="*", help=f"{', '.join(_USUAL)} (the default), {', '.join(_ON_REQUEST)}"
    )
    parser.add_argument("--rounds", type=int, default=3, help="runs of each contestant")
    parser.add_argument("--kdl", type=Path, help="Kdl.gml from the Internet Topology Zoo")
    options = parser.parse_args()
    for part in options.parts or _USUAL:
        if part not in _USUAL + _ON_REQUEST:
            parser.error(f"there is no part {part!r}")
        arguments = [options.rounds] * (part in _USUAL) + [options.kdl] * (part == "exact")
        import_module(f"benchmarks.{part}").run(*arguments)


if __name__ == "__main__":
    main()
