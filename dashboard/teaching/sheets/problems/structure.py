"""A drawn system: its minimal sets, structure function, reliability and importance."""

import math
import random

import reliacore as rc
from dashboard.teaching.sheets.document import Block, Display, Part, Problem, Table
from dashboard.teaching.sheets.problems.notation import (
    factor,
    figure,
    in_words,
    minimal,
    result,
    set_list,
    worked,
)
from dashboard.teaching.sheets.subject import Subject

_MOST_CRITICAL_SETS = 12


def problem(subject: Subject, rank: int, dice: random.Random) -> Problem:
    system = subject.system
    birnbaum = rc.exercise("birnbaum", system, seed=dice.getrandbits(32))
    (name,) = birnbaum.show
    rival = dice.choice(
        sorted(set().union(*rc.minimal_paths(system)) - {name}, key=list(system.components).index)
    )
    parts = [
        _sets(system),
        _structure_function(system),
        Part(
            [
                "Find $h$ by factoring: reduce whatever is in series or in parallel, and pivot on "
                "a component if that is not enough."
            ],
            [
                *worked(rc.exercise("reliability", system)),
                Display(f"Q = 1 - h {result(rc.unreliability(system))}"),
            ],
        ),
        Part(
            [
                "A component is critical if the system works with it and fails without it. Its "
                "Birnbaum importance $I_{i}$ is the chance that it is critical. Express "
                f"$I_{{{name}}}$ by two reliabilities of the system, and compute it."
            ],
            list(worked(birnbaum)),
        ),
        _structural(system, name),
        _improvement(system, name, rival),
    ]
    chances = [figure(each.p, each.q) for each in system.components.values()]
    setting: list[Block] = [
        *subject.shown,
        "Let $X_{i}$ be 1 if component $i$ works and 0 if not. The $X_{i}$ are independent, with "
        "these reliabilities.",
        Table([["i", *system.components], ["p_{i}", *chances]]),
    ]
    return Problem("Structure and importance", setting, parts[: 4 + rank])


def _sets(system: rc.System) -> Part:
    """A family that defines the system is not asked for."""
    has_causes = any(system.common_causes.values())
    kinds = [
        kind
        for kind, given in (("paths", rc.Paths), ("cuts", rc.Cuts))
        if has_causes or not isinstance(system.structure, given)
    ]
    return Part(
        [f"Find all {' and all '.join(f'minimal {kind}' for kind in kinds)} of the system."],
        [f"Minimal {kind}: {set_list(minimal(system, kind))}." for kind in kinds],
    )


def _structure_function(system: rc.System) -> Part:
    return Part(
        [
            r"The structure function $\varphi(\mathbf{X})$ is 1 if the system works and 0 if not. "
            "Write it in two ways: from the minimal paths, and from the minimal cuts. When does "
            "putting $p_{i}$ in the place of $X_{i}$ in such a formula give $h$?"
        ],
        [
            "The system works if all of some minimal path works:",
            Display(rc.structure_function(system, "paths").latex),
            "It also works exactly when every minimal cut has a member that works:",
            Display(rc.structure_function(system, "cuts").latex),
            r"We have $h = E[\varphi(\mathbf{X})]$, and the mean of a product is the product of "
            "the means if the factors are independent. So the swap is right if no component "
            "stands in the formula twice. Otherwise, first multiply out with $X_{i}^{2} = X_{i}$.",
        ],
    )


def _structural(system: rc.System, name: str) -> Part:
    critical, others = rc.critical_path_sets(system, name), len(system.components) - 1
    answer: list[Block] = [
        rf"With every $p_{{i}} = 1/2$ all $2^{{{others}}}$ states of the others are equally "
        f"likely, so $J_{{{name}}}$ is $I_{{{name}}}$ at those reliabilities. Repeating (d) gives",
        Display(
            f"J_{{{name}}} = {critical.count}/{2**others} {result(float(critical.structural))}"
        ),
    ]
    if critical.count <= _MOST_CRITICAL_SETS:
        answer.append(
            f"As a check, ${name}$ is critical when just these work: {set_list(critical.sets)}."
        )
    question = (
        f"The structural importance $J_{{{name}}}$ is the share of the other components' states in "
        f"which ${name}$ is critical. Explain how it follows from your working in (d), and find it."
    )
    return Part([question], answer)


def _improvement(system: rc.System, name: str, rival: str) -> Part:
    table, pivots = rc.importance(system), rc.pivotal_decomposition(system).loc[rival]
    sides = factor(pivots.h_working, pivots.q_working), factor(pivots.h_failed, pivots.q_failed)
    slope = f"h(1_{{{rival}}}) - h(0_{{{rival}}}) = {' - '.join(sides)}"
    answer: list[Block] = [
        "As $h$ is linear in $p_{i}$ with slope $I_{i}$, raising $p_{i}$ to 1 adds $q_{i} I_{i}$ "
        "to it. As in (d),",
        Display(f"I_{{{rival}}} = {slope} {result(table.birnbaum[rival])}"),
    ]
    gains = table.improvement[[name, rival]]
    for each, gain in gains.items():
        product = rf"{factor(system.components[each].q)} \times {factor(table.birnbaum[each])}"
        answer.append(Display(f"q_{{{each}}} I_{{{each}}} = {product} {result(gain)}"))
    is_tie = math.isclose(*gains, rel_tol=1e-9)
    answer.append("The two gain the same." if is_tie else f"So replace ${gains.idxmax()}$.")
    question = (
        f"One of the components {in_words([name, rival])} can be replaced by one that never fails. "
        "How much would each replacement add to $h$, and which would you choose?"
    )
    return Part([question], answer)
