"""Generated fault trees, for the benchmarks and the tests."""

import random

import reliacore as rc


def tree_system(gates: dict[str, rc.Gate], q: float = 0.01) -> rc.System:
    """The last gate is the top, and those that do not lead to it are left out."""
    top = next(reversed(gates))
    used = {top}
    for name, gate in reversed(gates.items()):
        used.update(gate.inputs if name in used else ())
    tree = rc.FaultTree(top, {name: gate for name, gate in gates.items() if name in used})
    return rc.System(tree, [rc.Component(name, q=q) for name in dict.fromkeys(tree.names())])


def plant(units: int, trains: int, seed: int = 0, q: float = 0.01) -> rc.System:
    """Like the tree of a safety study. Each unit has redundant trains, and a train needs the same
    train of up to two earlier units, such as its power and its cooling. The top event is any of
    several accidents, each the loss of a few units. All inputs are written in a random order."""
    draw = random.Random(seed)
    gates: dict[str, rc.Gate] = {}

    def add(name: str, kind: str, inputs: list[str], k: int | None = None) -> str:
        gates[name] = rc.Gate(kind, draw.sample(inputs, len(inputs)), k=k)  # type: ignore[arg-type]
        return name

    for unit in range(units):
        supports = draw.sample(range(max(unit - 5, 0), unit), min(unit, draw.randint(0, 2)))
        for train in range(trains):
            own = [f"part_{unit}_{train}_{at}" for at in range(draw.randint(1, 4))]
            pumps = add(f"pumps_{unit}_{train}", "and", [f"pump_{unit}_{train}{x}" for x in "ab"])
            needed = [f"train_{support}_{train}" for support in supports]
            add(f"train_{unit}_{train}", "or", [*own, pumps, *needed])
        lost = [f"train_{unit}_{train}" for train in range(trains)]
        add(f"unit_{unit}", "atleast", lost, k=draw.randint(2, trains))
    accidents = []
    for unit in range(3, units):
        lost = [f"unit_{each}" for each in [unit, *draw.sample(range(max(unit - 6, 0), unit), 2)]]
        accidents.append(add(f"accident_{unit}", "and", [f"start_{unit}", *lost]))
    add("top", "or", accidents)
    return tree_system(gates, q)


def chain(depth: int, q: float = 0.01) -> rc.System:
    """AND and OR by turns, each over the one before, a component of its own, and every tenth over
    one that they share."""
    gates = {"g0": rc.Gate("or", ["e0", "shared"])}
    for at in range(1, depth):
        inputs = [f"g{at - 1}", f"e{at}", *["shared"] * (at % 10 == 0)]
        gates[f"g{at}"] = rc.Gate("and" if at % 2 else "or", inputs)
    return tree_system(gates, q)


def braid(depth: int, q: float = 0.01) -> rc.System:
    """Each pair of gates takes both of the pair before, so written out it would double in length
    with each."""
    gates = {"a0": rc.Gate("or", ["x0"]), "b0": rc.Gate("or", ["y0"])}
    for at in range(1, depth):
        for gate, own in ("ax", "by"):
            inputs = [f"a{at - 1}", f"b{at - 1}", f"{own}{at}"]
            gates[f"{gate}{at}"] = rc.Gate("atleast", inputs, k=2)
    return tree_system(gates, q)
