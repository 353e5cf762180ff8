"""Make every kernel ready ahead of its first use."""

from collections.abc import Iterator

import reliacore as rc
from reliacore.kernels import helper
from reliacore.kernels.interpreter import compiled_only
from reliacore.measures.fussell_vesely_bounds import from_the_cuts

_SAMPLES = ("bridge", "cooling_water", "two_out_of_three", "dodecahedron", "grid")


def precompile() -> None:
    """Load all compiled kernels, and have a second process compile those that are missing.

    No program needs this. Without it, small problems run as plain Python, and each kernel is
    compiled when a large problem or a simulation first calls for it. A server can call it in a
    thread at its start: other threads then wait for the second process rather than compile.
    """
    with helper.standing_by(f"from {__name__} import use_every_kernel as use; use()"):
        use_every_kernel()


def use_every_kernel() -> None:
    with compiled_only():
        systems = [rc.load_sample(name) for name in _SAMPLES]
        # Each stage for all systems, before any of the next.
        for _ in zip(*map(_stages, systems), strict=True):
            pass
        _use_a_large_tree()


def _use_a_large_tree() -> None:
    """Its components are merged into parts, and its sets are too long to count in the usual way."""
    pairs = ", ".join(f"parallel(a{at}, b{at})" for at in range(160))
    tree = rc.fault_tree(rc.from_formula(f"series({pairs})", p=0.9))
    for question in (rc.importance, rc.gate_probabilities, rc.minimal_cuts):
        repr(question(tree))


def _stages(system: rc.System) -> Iterator[object]:
    """The most urgent first: the exact answers, then the race, which is never interpreted."""
    yield rc.reliability(system), rc.importance(system.with_probabilities(q=1e-9))
    yield rc.minimal_paths(system).table(1), repr(rc.minimal_cuts(system))
    for method in ("crude", "rvr", "fishman"):
        rc.Run(system, method, 100, 0).advance()
    yield None
    yield rc.bracket(system).importance, rc.likeliest_cuts(system), rc.likeliest_paths(system)
    yield rc.estimate_importance(system, samples=100, rng=0)
    yield rc.estimate_curve(system, [0.8, 0.9], samples=100, rng=0)
    for method in ("crude", "rvr", "fishman", "conditional", "frontier", "zero_variance_rvr"):
        yield rc.estimate(system, method, samples=100, rng=0)
        yield len(system.components) < 10 and rc.exact_variance(system, method)
    yield rc.best_spares(system)
    yield rc.signature(system), rc.rvr_steps(system, 0)
    yield len(system.components) < 10 and from_the_cuts(system)
