import hashlib
import os
import subprocess
import sys
from itertools import combinations

import numpy as np
import pytest

import reliacore as rc
from tests.enumeration import Enumeration

SIZES = {"easy": range(4, 7), "medium": range(5, 8), "hard": range(7, 10)}
SEEDS = range(1, 21)


def system_of(seed, level):
    return rc.exercise("paths", seed=seed, level=level).system


def fingerprint(level):
    """Of the systems, and of what the seeds pick on them."""
    facts = []
    for seed in range(1, 9):
        network = system_of(seed, level).structure
        facts += [(node.id, node.x, node.y, node.component) for node in network.nodes]
        facts += [(e.source, e.target, e.component, e.directed) for e in network.edges]
        facts += [rc.exercise(k, seed=seed, level=level).answers for k in rc.Exercise.KINDS]
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


# Sheets and links that were handed out rely on these. Never edit them.
PINNED = {"easy": "dfd5eb045df6012f", "medium": "1eea785f40420e15", "hard": "1c7485129f8d4486"}


@pytest.mark.parametrize("level", rc.Exercise.LEVELS)
def test_a_seed_gives_the_same_exercises_for_ever(level):
    assert fingerprint(level) == PINNED[level]


@pytest.mark.slow
@pytest.mark.parametrize("hash_seed", ["1", "2"])
def test_the_hash_seed_changes_no_word(hash_seed):
    program = (
        "import reliacore as rc\n"
        "found = [rc.exercise(kind, seed=3, level='hard') for kind in rc.Exercise.KINDS]\n"
        "words = ascii([(e.task, e.parts, e.hints, e.solution) for e in found])\n"
    )
    here = {}
    exec(program, here)
    there = subprocess.check_output(
        [sys.executable, "-c", program + "print(words)"],
        env=os.environ | {"PYTHONHASHSEED": hash_seed},
        text=True,
    )
    assert there.strip() == here["words"]


def test_every_kind_has_the_same_system():
    assert len({rc.exercise(kind, seed=5).system for kind in rc.Exercise.KINDS}) == 1
    assert system_of(np.int64(5), "medium") == rc.exercise("rvr", seed=5).system


@pytest.mark.parametrize("level", rc.Exercise.LEVELS)
def test_systems_are_varied_coherent_and_as_hard_as_their_level(level):
    systems = [system_of(seed, level) for seed in SEEDS]
    assert len({frozenset(rc.minimal_paths(each)) for each in systems}) >= 14
    assert {each.structure.edges[0].directed for each in systems} == {True, False}
    for system in systems:
        assert len(system.components) in SIZES[level]
        assert set().union(*rc.minimal_paths(system)) == set(system.components)
        assert max(rc.minimal_paths(system).count, rc.minimal_cuts(system).count) <= 10
        pivots = 1 + min(rc.factoring(system).pivots.values(), default=-1)
        assert pivots in {"easy": [0], "medium": [1], "hard": [2, 3]}[level]
    assert rc.loads(rc.dumps(systems[0])) == systems[0]
    assert set(rc.minimal_paths(systems[0])) == Enumeration(systems[0]).paths()


@pytest.mark.parametrize("level", rc.Exercise.LEVELS)
def test_no_line_comes_near_another_or_near_a_node_that_is_not_its_own(level):
    shares = np.linspace(0, 1, 101)
    for seed in SEEDS:
        network = system_of(seed, level).structure
        at = {node.id: complex(node.x, node.y) for node in network.nodes}
        lines = {
            (e.source, e.target): at[e.source] + shares * (at[e.target] - at[e.source])
            for e in network.edges
        }
        for ends, points in lines.items():
            assert all(abs(points - at[node]).min() > 60 for node in at if node not in ends)
        for one, other in combinations(lines, 2):
            inner = slice(30, -30) if set(one) & set(other) else slice(None)
            assert abs(lines[one][inner, None] - lines[other]).min() > 20
