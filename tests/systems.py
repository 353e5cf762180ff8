"""Systems for tests: families with known answers, and random small ones of every kind."""

import networkx as nx
import pytest
from hypothesis import strategies as st

import reliacore as rc

ANY_PROBABILITY = st.sampled_from([0.9, 0.5, 0.25, 0.7, 0.99, 0.05, 1e-9, 0.999999, 0, 1])
MODERATE_PROBABILITY = st.sampled_from([0.9, 0.5, 0.25, 0.7, 0.8, 0.6, 0.35, 0, 1])


def grid(size, directed=False, **probability):
    graph = nx.grid_2d_graph(size, size)
    graph = graph.to_directed() if directed else graph
    return rc.from_networkx(graph, [(0, 0), (size - 1, size - 1)], **(probability or {"p": 0.9}))


def complete(size):
    return rc.from_networkx(nx.complete_graph(size), [0, size - 1], p=0.9)


def k_out_of_n(k, n, **probability):
    return rc.from_formula(f"at_least({k}, {', '.join(map(str, range(n)))})", **probability)


@st.composite
def networks(draw, names):
    nodes = [f"n{index}" for index in range(draw(st.integers(2, 6)))]
    node, fresh = st.sampled_from(nodes), iter(names)
    repeats, directed, failing_nodes = (draw(st.booleans()) for _ in range(3))

    def component():
        return draw(st.sampled_from([*names, None])) if repeats else next(fresh, None)

    listed = [
        rc.Node(each, component=component() if failing_nodes and draw(st.booleans()) else None)
        for each in nodes
    ]
    # A spanning tree first, or most random networks would be disconnected.
    tree = [(draw(st.sampled_from(nodes[:at])), nodes[at]) for at in range(1, len(nodes))]
    ends = tree[draw(st.sampled_from([0, 0, 0, 1])) :]
    ends += draw(st.lists(st.tuples(node, node), min_size=2, max_size=6))
    edges = [
        rc.Edge(*each, component(), directed and draw(st.booleans()))
        for each in draw(st.permutations(ends))
    ]
    terminals = draw(st.permutations(nodes))[: draw(st.sampled_from([2, 2, 3, 6]))]
    return rc.Network(terminals, edges, listed)


def formula_texts(names):
    def gates(parts):
        return st.lists(parts, min_size=2, max_size=4).flatmap(
            lambda each: st.sampled_from(
                ["series(", "parallel(", *(f"at_least({k + 1}, " for k in range(len(each)))]
            ).map(lambda opening: opening + ", ".join(each) + ")")
        )

    return gates(st.recursive(st.sampled_from(names), gates, max_leaves=4))


@st.composite
def fault_trees(draw, names):
    """Each gate takes earlier ones, so some are shared. The last takes those that are left over."""
    gates, loose = {}, []
    if draw(st.integers(0, 4)) == 0:
        gates["house"], loose = rc.Gate(draw(st.sampled_from(["true", "false"]))), ["house"]
    count = draw(st.integers(1, 5))
    for number in range(1, count + 1):
        inputs = draw(st.lists(st.sampled_from([*names, *gates]), min_size=1, max_size=4))
        loose = [name for name in loose if name not in inputs]
        inputs += loose if number == count else []
        kind = draw(st.sampled_from(["and", "or", "atleast"]))
        k = draw(st.integers(1, len(inputs))) if kind == "atleast" else None
        gates[f"g{number}"] = rc.Gate(kind, inputs, k=k)
        loose.append(f"g{number}")
    return rc.FaultTree(f"g{count}", gates)


@st.composite
def systems(
    draw, probabilities=ANY_PROBABILITY, kinds=("network", "paths", "cuts", "formula", "tree")
):
    names = list("abcdefg"[: draw(st.sampled_from([1, 3, 4, 5, 6, 6, 7, 7]))])
    name = st.sampled_from(names)
    sets = st.lists(st.lists(name, min_size=1, max_size=4), min_size=1, max_size=6)
    structures = {
        "network": networks(names),
        "paths": sets.map(rc.Paths),
        "cuts": sets.map(rc.Cuts),
        "formula": formula_texts(names).map(rc.Formula),
        "tree": fault_trees(names),
    }
    structure = draw(structures[draw(st.sampled_from(kinds))])
    causes = draw(st.just({}) | st.dictionaries(name, st.lists(name, max_size=3), max_size=2))
    return rc.System(
        structure,
        [
            rc.Component(each, **{draw(st.sampled_from("pq")): draw(probabilities)})
            for each in names
        ],
        common_causes={cause: sorted(set(hit) - {cause}) for cause, hit in causes.items()},
    )


def close(expected, digits=12):
    """Equal to so many significant digits, however small the value is."""
    return pytest.approx(expected, rel=10.0**-digits, abs=0, nan_ok=True)


def mixed_systems(random):
    """A system of about 25 components, past enumeration, with q from 0.3 down to 1e-6."""
    names = [f"c{index}" for index in range(60)]
    fresh = iter(names)
    if random.random() < 0.75:
        graph = nx.connected_watts_strogatz_graph(random.randint(8, 13), 4, 0.4, seed=random)
        arcs, failing, repeats = (random.random() < 0.4 for _ in range(3))

        def component():
            return random.choice(names[:9]) if repeats and random.random() < 0.2 else next(fresh)

        edges = [
            rc.Edge(*map(str, ends), component(), arcs and random.random() < 0.3)
            for ends in graph.edges
        ]
        nodes = [
            rc.Node(str(n), component=component() if failing and n % 2 else None) for n in graph
        ]
        terminals = random.sample(list(graph), random.choice([2, 2, 4, len(graph)]))
        structure = rc.Network(map(str, terminals), edges, nodes)
    elif random.random() < 0.5:
        sets = [random.sample(names[:18], random.randint(2, 5)) for _ in range(12)]
        structure = random.choice([rc.Paths, rc.Cuts])(sets)
    else:

        def gate(depth):
            parts = [gate(depth - 1) if depth else random.choice(names[:25]) for _ in range(3)]
            return f"at_least({random.randint(1, 3)}, {', '.join(parts)})"

        structure = rc.Formula(gate(2))
    used = sorted(set(structure.names()))
    causes = {"cause": random.sample(used, 3)} if random.random() < 0.3 else {}
    deepest = random.choice([0.5, 2, 5.5])
    components = [
        rc.Component(name, q=0.3 * 10 ** -random.uniform(0, deepest)) for name in [*used, *causes]
    ]
    return rc.System(structure, components, common_causes=causes)
