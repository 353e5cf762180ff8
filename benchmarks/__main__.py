"""python -m benchmarks [PART ...]"""

import argparse
import inspect
import subprocess
import sys
from importlib import import_module
from pathlib import Path

_USUAL = ("exact", "sampling", "browser")
_ON_REQUEST = ("large", "maps", "files", "fault_trees", "coverage", "classroom", "starting")


def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m benchmarks", description="Print results as Markdown."
    )
    parser.add_argument(
        "parts", nargs="*", help=f"{', '.join(_USUAL)} (the default), {', '.join(_ON_REQUEST)}"
    )
    parser.add_argument("--rounds", type=int, default=3, help="runs of each contestant")
    parser.add_argument("--kdl", type=Path, help="Kdl.gml from the Internet Topology Zoo")
    parser.add_argument("--gridkit", type=Path, help="a folder with GridKit's links files")
    parser.add_argument("--trees", type=Path, help="a folder with fault trees in Open-PSA files")
    options = parser.parse_args()
    # In another process, since contestants are forked from this one and must find nothing cached.
    subprocess.run([sys.executable, "-c", "import reliacore; reliacore.precompile()"], check=True)
    for part in options.parts or _USUAL:
        if part not in _USUAL + _ON_REQUEST:
            parser.error(f"there is no part {part!r}")
        run = import_module(f"benchmarks.{part}").run
        wanted = inspect.signature(run).parameters
        run(**{name: value for name, value in vars(options).items() if name in wanted})


if __name__ == "__main__":
    main()
