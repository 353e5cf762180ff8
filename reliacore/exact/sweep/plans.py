"""The best plan for sweeping a system that a given effort finds.

Effort is counted in guessed nanoseconds and never on a clock, so the choice is the same on any
machine, and a seed repeats a run.
"""

import math
from dataclasses import dataclass

import numpy as np

from reliacore.budget import report_progress
from reliacore.exact.reduction import reduction_of
from reliacore.exact.sweep import program as code
from reliacore.exact.sweep.orders import programs_of
from reliacore.exact.sweep.passes import Pass, Plan
from reliacore.exact.sweep.program import Program
from reliacore.kernels.declare import Array, kernel
from reliacore.model.logic import GraphLogic, Logic

_SEARCH_SHARE = 0.65  # Of the effort; the rest is for the trials.
_ROUNDS, _WIDER, _FEWER = 3, 6, 3
_NARROWEST, _FIRST_TRIAL = 4, 300
_SAME_BOUND = 0.98
_SLOTS_SLACK = 1.25


@dataclass
class _Trial:
    plan: Plan
    failed: float = 0.0
    dropped: float = 0.0
    outlook: float = 1.0  # What a wider pass may drop, if the gain so far goes on.

    def run(self, width: int, is_guided: bool) -> None:
        sweep = Pass(self.plan, width, is_guided=is_guided)
        for _ in sweep.blocks(keeps_diagram=False):
            report_progress(0)
        gain = min(sweep.dropped / self.dropped, 1) if self.dropped else 1.0
        self.failed, self.dropped, self.outlook = (
            sweep.failed,
            sweep.dropped,
            sweep.dropped * gain**2,
        )


class Planner:
    def __init__(self, logic: Logic, p: Array, q: Array) -> None:
        self.reduction = reduction_of(logic)
        self.p, self.q = self.reduction.chances(p, q)

    @property
    def size(self) -> int:
        """About the number of steps in a plan."""
        logic = self.reduction.logic
        return len(logic.sources) if isinstance(logic, GraphLogic) else sum(map(len, logic.inputs))

    @staticmethod
    def least_nanoseconds(logic: Logic) -> float:
        """A guess at what reducing and ordering take, with the least effort."""
        if isinstance(logic, GraphLogic):
            return 1e6 + 32_000 * len(logic.sources)
        return 1e6 + 6_000 * sum(map(len, logic.inputs))

    def best(self, nanoseconds: float, *, is_guided: bool) -> Plan | None:
        """A plain sweep is judged by what it drops, and a guided one first by the failures that it
        finds. None if the frontier is too wide for any plan."""
        programs = programs_of(self.reduction.logic, _SEARCH_SHARE * nanoseconds)
        if programs and not is_guided:
            # Narrow trials flatter a wide order that meets its likeliest failures early.
            most_slots = _SLOTS_SLACK * min(each.slots for each in programs) + 2
            programs = [each for each in programs if each.slots <= most_slots]
        trials = [_Trial(self.plan(each)) for each in programs]
        if len(trials) < 2:
            return trials[0].plan if trials else None
        for_each_round = (1 - _SEARCH_SHARE) * nanoseconds / _ROUNDS
        width = 0
        for _ in range(_ROUNDS):
            affordable = int(for_each_round / sum(each.plan.nanoseconds for each in trials))
            if width and affordable < 1.5 * width:
                break
            width = max(min(affordable, _WIDER * width or _FIRST_TRIAL), _NARROWEST)
            for trial in trials:
                trial.run(width, is_guided)
            enough = is_guided * _SAME_BOUND * max(trial.failed for trial in trials)
            trials.sort(key=lambda trial: (-min(trial.failed, enough), trial.outlook))
            if not trials[0].dropped:
                break
            trials = trials[: max(math.ceil(len(trials) / _FEWER), 2)]
        return trials[0].plan

    def plan(self, program: Program) -> Plan:
        exits = np.ones((len(program.parts), 4))
        if program.machine != code.GATES:
            _find_exits(program, self.q, exits)
        return Plan(program, self.p[program.parts], self.q[program.parts], exits)


@kernel
def _find_exits(program: Program, q: Array, exits: Array) -> None:
    out, into = np.ones(program.slots), np.ones(program.slots)
    for level in range(len(program.parts) - 1, -1, -1):
        tail, head = program.steps[level, code.TAIL], program.steps[level, code.HEAD]
        facts, fails = program.steps[level, code.FACTS], q[program.parts[level]]
        if facts & (code.REMEMBERS | code.IS_VITAL):
            continue
        exits[level, 0], exits[level, 1] = out[tail], out[head]
        exits[level, 2], exits[level, 3] = into[tail], into[head]
        for item in range(program.offsets[level], program.offsets[level + 1]):
            fails += (1 - fails) * q[program.items[item, code.PART]]
        backwards = fails if facts & code.TWO_WAY else 1.0
        out[tail], into[head] = out[tail] * fails, into[head] * fails
        out[head], into[tail] = out[head] * backwards, into[tail] * backwards
        if facts & code.TAIL_ENTERS:
            out[tail] = into[tail] = 1.0
        if facts & code.HEAD_ENTERS:
            out[head] = into[head] = 1.0
