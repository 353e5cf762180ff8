"""How often each method's 95% interval misses, and how often it warns."""

from typing import NamedTuple

import reliacore as rc

METHODS = ("crude", "rvr", "fishman", "conditional", "zero_variance_rvr")
SYSTEMS = ("bridge", "dodecahedron")
QS = (0.1, 0.01, 0.001)
SEEDS, SAMPLES = 200, 10_000


class Coverage(NamedTuple):
    """Shares of the runs."""

    missed: float
    warned: float
    missed_silently: float


def coverage(sample: str, q: float, method: str) -> Coverage:
    system = rc.load_sample(sample).with_probabilities(q=q)
    exact = rc.unreliability(system)
    runs = [rc.estimate(system, method, SAMPLES, seed) for seed in range(SEEDS)]
    misses = [run for run in runs if not run.interval[0] <= exact <= run.interval[1]]
    counts = (len(misses), sum(bool(r.warnings) for r in runs), sum(not r.warnings for r in misses))
    return Coverage(*(count / SEEDS for count in counts))


def run() -> None:
    print("| System | q | " + " | ".join(METHODS) + " |\n" + "|---" * (2 + len(METHODS)) + "|")
    for sample in SYSTEMS:
        for q in QS:
            cells = (
                " / ".join(f"{100 * share:g}" for share in coverage(sample, q, method))
                for method in METHODS
            )
            print(f"| {sample} | {q} | {' | '.join(cells)} |", flush=True)
