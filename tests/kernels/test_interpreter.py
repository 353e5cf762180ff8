"""A kernel that runs as Python gives what its machine code gives."""

import math
import random
import sys
from itertools import islice

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings

import reliacore as rc
from benchmarks.networks import network
from reliacore.cache import structure_cache
from reliacore.clocks import wall_time
from reliacore.kernels import declare, interpreter
from reliacore.measures.fussell_vesely_bounds import from_the_cuts
from tests.systems import grid, systems
from tests.waiting import Clock

POINTS = [0.5, 0.9]
QUESTIONS = [
    lambda system: (rc.reliability(system), rc.unreliability(system)),
    rc.importance,
    lambda system: rc.importance(system.with_probabilities(q=1e-9)),
    lambda system: rc.minimal_paths(system).table(20),
    lambda system: (rc.minimal_cuts(system).count, list(islice(rc.minimal_cuts(system), 20))),
    rc.signature,
    rc.bounds,
    rc.disjoint_sets,
    lambda system: rc.rvr_steps(system, 1),
    lambda system: rc.rvr_steps(system, 2, cut_rule="likeliest"),
    lambda system: rc.worst_case_bounds(system, POINTS, POINTS),
    lambda system: [(found.low, found.high) for found in [rc.bracket(system, width=4)]],
    lambda system: rc.bracket(system, width=50).birnbaum,
    lambda system: rc.likeliest_cuts(system, 5).probabilities,
    lambda system: rc.likeliest_paths(system, 5).probabilities,
    from_the_cuts,
    lambda system: (lambda it: (it.interval, it.warnings))(rc.estimate(system, "rvr", 20, 0)),
]


def answers(system, questions):
    structure_cache.clear()
    found = []
    for question in questions:
        try:
            answer = question(system)
        except rc.ReliacoreError as error:
            answer = str(error)
        found.append(answer.to_dict() if isinstance(answer, pd.DataFrame | pd.Series) else answer)
    return repr(found)  # All digits, and NaN equals NaN.


def assert_the_same_either_way(system, questions=QUESTIONS):
    with interpreter.compiled_only():
        compiled = answers(system, questions)
    # With half of the calls interpreted, each kind must also understand the other's tables.
    for share in (1, 0.5):
        coin, interpreted = random.Random(0), []

        def either(kernel, coin=coin, share=share, interpreted=interpreted):
            def call(*arguments):
                if interpreter._allowance.seconds > 0 and coin.random() < share:
                    interpreter._allowance.seconds = 0.1  # Longer calls are undone, and compiled.
                    try:
                        result = interpreter.run(kernel.py_func, arguments)
                        interpreted.append(kernel)
                        return result
                    except interpreter.NeedsCompiling:
                        pass
                    finally:
                        interpreter._allowance.seconds = math.inf
                return kernel(*arguments)

            call.py_func = kernel.py_func
            return call

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(interpreter._allowance, "seconds", math.inf)
            for module in [
                each for name, each in sys.modules.items() if name.startswith("reliacore.")
            ]:
                for name, value in list(vars(module).items()):
                    if isinstance(value, declare._Kernel):
                        patch.setattr(module, name, either(value))
            assert answers(system, questions) == compiled
        assert interpreted or share < 1


@settings(max_examples=20)
@given(systems())
def test_small_systems(system):
    assert_the_same_either_way(system, QUESTIONS[:-1])


@pytest.mark.slow
@settings(max_examples=60)
@given(systems())
def test_many_small_systems(system):
    assert_the_same_either_way(system)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", [name for name in rc.SAMPLES if len(rc.load_sample(name).components) < 100]
)
def test_the_small_samples(name):
    assert_the_same_either_way(rc.load_sample(name))


@pytest.mark.slow
@pytest.mark.parametrize("is_directed", [False, True])
def test_frontiers_wider_than_a_narrow_integer_has_bits(is_directed):
    for system in (network("complete 36 all", 0.3), grid(9)):
        edges = [
            rc.Edge(e.source, e.target, e.component, is_directed) for e in system.structure.edges
        ]
        system = system.replace(structure=rc.Network(system.structure.terminals, edges))
        assert_the_same_either_way(system, QUESTIONS[7:12])


def fill_and_shift(values, places):
    for index in range(len(values)):
        values[index] += 1 << places[index]
    while values[0] < 0:
        pass
    return values[0]


@pytest.fixture
def kernel(monkeypatch):
    monkeypatch.setattr(declare, "cache_folder", lambda: None)
    monkeypatch.setattr(interpreter._allowance, "seconds", math.inf)
    return declare.kernel(fill_and_shift)


def test_small_work_compiles_nothing_and_narrow_integers_are_widened(kernel):
    with rc.budget(on_compile=pytest.fail):
        assert kernel(np.zeros(1, np.int64), np.array([40], np.int8)) == 2**40
    assert not kernel.signatures


def test_work_that_outlasts_the_allowance_is_undone_and_compiled(kernel, monkeypatch):
    ticks, told = iter(range(10**6)), []
    monkeypatch.setattr(interpreter, "monotonic", lambda: next(ticks))
    monkeypatch.setattr(interpreter._allowance, "seconds", 5)
    values = np.zeros(100, np.int64)
    with rc.budget(on_compile=lambda: told.append(values.copy())):
        kernel(values, np.zeros(100, np.int8))
    assert next(ticks) > 5 and kernel.signatures
    assert not told[0].any() and (values == 1).all()


def test_the_clocks_leave_out_the_wait(kernel, monkeypatch):
    clock = Clock()
    monkeypatch.setattr("reliacore.clocks.time.monotonic", clock)
    began = wall_time()
    with interpreter.compiled_only(), rc.budget(on_compile=lambda: setattr(clock, "now", 60.0)):
        kernel(np.zeros(1, np.int64), np.zeros(1, np.int8))
    assert clock.now == 60 and wall_time() == pytest.approx(began)
