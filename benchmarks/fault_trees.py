"""From an Open-PSA file to Q, beside the whole run of SCRAM."""

import random
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import reliacore as rc
from benchmarks.harness import agree, heading, in_turns, report, times
from benchmarks.trees import braid, chain, plant

_SCRAM = ("scram", "--bdd", "--probability", "true", "-l", "1")
_SCRAM_DIGITS = 5  # It prints six.
_GENERATED: dict[str, Callable[[], rc.System]] = {
    "Plant of 15 units with 2 trains": partial(plant, 15, 2),
    "Plant of 14 units with 3 trains": partial(plant, 14, 3),
    "Plant of 10 units with 4 trains": partial(plant, 10, 4),
    "Chain of 1,000 gates": partial(chain, 1000),
    "Braid of 24 gates": partial(braid, 12, 0.2),
}


def _ours(path: Path) -> Callable[[], float]:
    return lambda: rc.unreliability(rc.load(path))


def _scram(path: Path) -> Callable[[], float]:
    def work() -> float:
        printed = subprocess.run([*_SCRAM, path], capture_output=True, text=True, check=True).stdout
        return float(re.findall(r'<sum-of-products[^>]* probability="([^"]*)"', printed)[0])

    return work


def _shuffled(system: rc.System) -> rc.System:
    """The same tree, with its gates and their inputs written in another order."""
    tree, draw = system.structure, random.Random(0)
    assert isinstance(tree, rc.FaultTree)
    gates = {
        name: rc.Gate(gate.kind, draw.sample(gate.inputs, len(gate.inputs)), k=gate.k)
        for name, gate in draw.sample([*tree.gates.items()], len(tree.gates))
    }
    return system.replace(structure=rc.FaultTree(tree.top, gates))


def _compare(title: str, files: dict[str, Path], rounds: int) -> None:
    heading(f"{title}: Reliacore's time as a share of SCRAM's")
    ours = scram = 0.0
    for name, path in files.items():
        found = in_turns(
            {"Reliacore": partial(_ours, path), "SCRAM": partial(_scram, path)}, rounds
        )
        one, other = found.values()
        agree(one.answer, other.answer, digits=_SCRAM_DIGITS)
        report(name, f"{times(found)}, Q = {one.answer:.6g}", one.seconds / other.seconds, most=3)
        ours, scram = ours + one.seconds, scram + other.seconds
    report("All", f"Reliacore {ours:.3g} s, SCRAM {scram:.3g} s", ours / scram, most=1)


def run(rounds: int, trees: Path | None) -> None:
    if not shutil.which(_SCRAM[0]):
        raise SystemExit("This part needs SCRAM, which is the package scram in Debian.")
    given = {}
    for path in sorted(trees.glob("*.xml")) if trees else ():
        try:
            given[path] = rc.load(path)
        except rc.ReliacoreError as error:
            print(f"{path.name} is left out. {error.problem}")
    with tempfile.TemporaryDirectory() as folder:

        def written(systems: dict[str, rc.System]) -> dict[str, Path]:
            files = {name: Path(folder, f"{name}.xml") for name in systems}
            for name, path in files.items():
                path.write_bytes(rc.dumps(systems[name], "xml"))
            return files

        # Kernels are loaded and imports done with a tree that is not timed.
        _ours(written({"first": plant(20, 3, seed=1)})["first"])()
        if given:
            _compare("Fault trees", {path.stem: path for path in given}, rounds)
            shuffled = {path.stem: _shuffled(system) for path, system in given.items()}
            _compare("The same, shuffled", written(shuffled), rounds)
        _compare("Generated", written({name: make() for name, make in _GENERATED.items()}), rounds)
