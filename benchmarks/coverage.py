"""How often a result is called sound and is wrong."""

import random
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

import reliacore as rc
from benchmarks.networks import cases, network

METHODS = ("crude", "rvr", "fishman", "conditional", "zero_variance_rvr", "frontier")
_SMALL = ("grid 4 4 corners", "grid 4 4 all", "complete 6 all", "petersen 5 2 corners")
_SEEDS, _LARGE_SEEDS = 200, 100
# Where a sample is dear, or a wider pass would be exact.
_SMALL_SAMPLES = {"frontier": 256, "zero_variance_rvr": 1000}
_LARGE_SAMPLES = {"frontier": 256, "rvr": 1000, "zero_variance_rvr": 4}
_ROUNDING = 1e-11


class Coverage(NamedTuple):
    """Shares of the runs."""

    missed: float
    sound_interval: float
    sound_but_missed: float
    sound_ratio: float
    sound_but_off: float


def coverage(
    system: rc.System,
    method: str,
    samples: int,
    seeds: int,
    known: tuple[float, float] | None = None,
) -> Coverage:
    """``known`` is Q with its own error, where there is no exact one. The true variance ratio is
    the exact one if there is one, and else that of all the runs' errors together."""
    exact, error = known or (rc.unreliability(system), 0.0)
    runs = [rc.estimate(system, method, samples, seed) for seed in range(seeds)]
    slack = 2 * error + _ROUNDING * exact
    missed = np.array([not r.interval[0] - slack <= exact <= r.interval[1] + slack for r in runs])
    true = 1 if method == "crude" else None if known else rc.exact_variance(system, method).ratio
    if true is None:
        squares = np.mean([(run.unreliability - exact) ** 2 for run in runs])
        true = exact * (1 - exact) / samples / squares if squares > slack**2 else np.nan
    claimed = np.array([run.variance_ratio or np.nan for run in runs])
    is_off = (claimed > 3 * true) | (claimed < true / 3)
    interval, ratio = np.array([(run.interval_is_sound, run.ratio_is_sound) for run in runs]).T
    return Coverage(*np.mean([missed, interval, interval & missed, ratio, ratio & is_off], axis=1))


def uneven(name: str, seed: int) -> rc.System:
    """With q from 0.3 down to between 1e-2 and 1e-6."""
    decades = random.Random(seed).uniform(1.5, 5.5)
    return network(name, lambda draw: 0.3 * 10 ** -draw.uniform(0, decades), seed)


def _small_systems() -> Iterator[rc.System]:
    for q in (0.1, 0.01, 0.001):
        yield rc.load_sample("dodecahedron").with_probabilities(q=q)
        yield network("complete 6 all", q)
    yield from (uneven(name, seed) for seed, name in enumerate(_SMALL * 5))


def _print(systems: str, method: str, samples: int, found: list[Coverage]) -> None:
    mean, worst = Coverage(*np.mean(found, axis=0)), Coverage(*np.max(found, axis=0))
    shares = (*mean[:3], worst.sound_but_missed, *mean[3:], worst.sound_but_off)
    cells = " | ".join(f"{100 * share:.1f}" for share in shares)
    print(f"| {systems} | {method} | {samples:,} | {cells} |", flush=True)


def run(gridkit: Path | None) -> None:
    print(
        "| Systems | Method | Samples | Missed | Interval sound | Sound and missed | Worst system "
        "| Ratio sound | Sound and off | Worst system |\n" + "|---" * 10 + "|"
    )
    for method in METHODS:
        found = coverage(rc.load_sample("dodecahedron"), method, 100_000, _SEEDS)
        _print("Dodecahedron", method, 100_000, [found])
    small = list(_small_systems())
    for method in METHODS:
        samples = _SMALL_SAMPLES.get(method, 10_000)
        found_small = [coverage(system, method, samples, _SEEDS) for system in small]
        _print(f"{len(small)} small", method, samples, found_small)
    large = [(network(*case[:2], gridkit=gridkit), case[2:4]) for case in cases(gridkit)]
    for method in METHODS:
        samples, is_slow = _LARGE_SAMPLES.get(method, 10_000), method == "zero_variance_rvr"
        tried = [each for each in large if not is_slow or len(each[0].components) < 500]
        found_large = [coverage(s, method, samples, _LARGE_SEEDS, known) for s, known in tried]
        _print(f"{len(tried)} large", method, samples, found_large)
