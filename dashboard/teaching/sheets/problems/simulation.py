"""Crude Monte Carlo, one step of RVR, and conditioning on how many components work."""

import math
import random
from collections.abc import Iterator

import reliacore as rc
from dashboard.teaching.sheets.document import Block, Display, Part, Problem, Table
from dashboard.teaching.sheets.problems.notation import (
    Members,
    braced,
    factor,
    figure,
    outcome,
    result,
)

_PERCENTS, _RELIABILITIES = (2, 5, 10), (0.6, 0.7, 0.8)
_LEFT_OPEN = 3  # Strata whose failing states the student counts.


def problem(system: rc.System, rank: int, dice: random.Random) -> Problem:
    crude = _crude(system, dice.choice(_PERCENTS))
    step, step_variance = _one_step(system)
    strata, strata_variance = _conditional(system, dice.choice(_RELIABILITIES))
    parts = [crude, step, *[step_variance] * (rank > 0), strata, *[strata_variance] * (rank > 1)]
    setting = (
        "The $Q$ of Problem 1 is now to be estimated by simulation. Since you know it exactly, you "
        "can tell how good each method is."
    )
    return Problem("Simulation", [setting], parts)


def _crude(system: rc.System, percent: int) -> Part:
    (h, q), error = outcome(system), percent / 100
    needed = rc.exact_variance(system, "crude").samples_needed(error)
    quotient = rf"{factor(h, q)}/({error}^{{2}} \times {factor(q)})"
    answer: list[Block] = [
        "The number of failures is binomial, with mean $N Q$ and variance $N Q h$. So their share "
        f"has mean $Q$ and variance $Q h/N$. That is at most $({error} Q)^{{2}}$ when",
        Display(rf"N \ge h/({error}^{{2}} Q) = {quotient} {result(needed)}")
        if needed > 1
        else Display(r"N \ge 1"),
        "The rarer the failure, the more samples it takes.",
    ]
    question = (
        "Crude Monte Carlo draws $N$ independent states of the components, and takes the share in "
        "which the system fails. Find the mean and the variance of that share. How large must $N$ "
        f"be for its standard deviation to be at most {percent}% of $Q$?"
    )
    return Part([question], answer)


def _chosen_cut(system: rc.System) -> tuple[Members, str]:
    """It is described and not named, since finding the cuts is a question too."""
    cuts, place = rc.minimal_cuts(system).table(by="order"), list(system.components).index
    has_choice = cuts.order.max() > 1
    cuts = cuts[cuts.order > 1] if has_choice else cuts
    likeliest = cuts.components[cuts.probability >= cuts.probability.max() * (1 - 1e-12)]
    words = "Of the minimal cuts" + " with at least two members" * bool(has_choice)
    return min(likeliest, key=lambda cut: [*map(place, cut)]), words


def _one_step(system: rc.System) -> Iterator[Part]:
    (cut, among), (h, q) = _chosen_cut(system), outcome(system)
    alone = rc.System(rc.Cuts([cut]), [system.components[name] for name in cut])
    step = rc.rvr_steps(alone, 0, cut_rule="ordered")[0]
    rows, values = [["i", r"\pi_{i}", "Q_{i}", "F"]], []
    for turn, (name, chance) in enumerate(zip(step.cut, step.chances, strict=True)):
        settled = dict.fromkeys(step.cut[:turn], 0.0) | {name: 1.0}
        rest = rc.unreliability(system.with_probabilities(p=settled))
        values.append(step.cut_probability + (1 - step.cut_probability) * rest)
        rows.append([name, figure(chance), figure(rest), figure(values[-1])])
    product = " ".join(f"q_{{{name}}}" for name in cut)
    yield Part(
        [
            f"Recursive variance reduction (RVR) computes a part of $Q$ instead of sampling it. "
            f"{among}, let $K$ be the likeliest to fail, and on a tie the first in dictionary "
            "order. Find the chance $Q_{K}$ that all of $K$ fails. Given that it does not, RVR "
            r"draws the first member $i$ that works, in rising order. Find the chance $\pi_{i}$ of "
            "each. Find also the chance $Q_{i}$ that the system fails given that draw, and the "
            "estimate $F = Q_{K} + (1 - Q_{K}) Q_{i}$ that it leads to."
        ],
        [
            f"The cut is $K = {braced(cut)}$.",
            Display(f"Q_{{K}} = {product} {result(step.cut_probability)}"),
            r"For $\pi_{i}$, multiply $p_{i}$ by the $q$ of each member before $i$, and divide by "
            "$1 - Q_{K}$. For $Q_{i}$, let $i$ work and the members before it fail, and reduce "
            "what is left as in Problem 1.",
            Table(rows),
        ],
    )
    branches = list(zip(step.chances, values, strict=True))
    mean = " + ".join(rf"{factor(chance)} \times {factor(value)}" for chance, value in branches)
    is_exact = math.isclose(min(values), max(values), rel_tol=1e-12)
    variance = 0 if is_exact else sum(chance * (value - q) ** 2 for chance, value in branches)
    yield Part(
        ["Check that $F$ has mean $Q$. Compare its variance with that of one crude sample."],
        [
            Display(rf"E[F] = {mean} {result(q)}"),
            Display(rf"\text{{Var}}(F) = \sum \pi_{{i}} (F - Q)^{{2}} {result(variance)}"),
            _comparison(h * q, variance)
            + " A full RVR sample does not know $Q_{i}$, but estimates it by the same step again.",
        ],
    )


def _comparison(crude: float, variance: float) -> str:
    start = f"One crude sample has the variance $Q h {result(crude)}$"
    if not variance:
        return f"{start}, while here nothing is left to chance."
    return f"{start}. The ratio of the two is about ${figure(float(f'{crude / variance:.3g}'))}$."


def _conditional(system: rc.System, p: float) -> Iterator[Part]:
    even, count = system.with_probabilities(p=p), len(system.components)
    # Not rc.strata, which samples, and so would wait for the compiler at a first launch.
    (h, q), sizes = outcome(even), range(count + 1)
    law = [math.comb(count, s) * p**s * (1 - p) ** (count - s) for s in sizes]
    working = rc.reliability_polynomial(even).counts
    shares = [f"{math.comb(count, s) - working[s]}/{math.comb(count, s)}" for s in sizes]
    open_from = count + 1 - _LEFT_OPEN
    given = [share if s < open_from else r"\text{?}" for s, share in enumerate(shares)]
    columns = zip(map(str, sizes), map(figure, law), shares, strict=True)
    yield Part(
        [
            f"From here on, let every component have the reliability ${p}$. Let $S$ be the number "
            r"of components that work, and $\theta_{s}$ the chance that the system fails given "
            "$S = s$. Complete the table from the minimal cuts. Then find the law of $S$, and the "
            "new $Q$.",
            Table([["s", *map(str, sizes)], [r"\theta_{s}", *given]]),
        ],
        [
            rf"Given $S = s$, all sets of $s$ working components are equally likely. So "
            r"$\theta_{s}$ is the share of them in which the failed components hold a minimal cut. "
            f"The law of $S$ is binomial, with ${count}$ trials and the chance ${p}$.",
            Table([["s", "P(S = s)", r"\theta_{s}"], *columns]),
            Display(rf"Q = \sum P(S = s) \theta_{{s}} {result(q)}"),
        ],
    )
    variance = rc.exact_variance(even, "conditional", allocation="proportional").variance or 0.0
    yield Part(
        [
            r"Conditional Monte Carlo estimates each $\theta_{s}$ from $N P(S = s)$ samples that "
            "are drawn given $S = s$, and weights the estimates by $P(S = s)$. Write its variance "
            "as $V/N$, compute $V$, and compare it with crude Monte Carlo. Which values of $s$ "
            "need no samples at all?"
        ],
        [
            r"The estimates are independent, each with variance $\theta_{s} (1 - \theta_{s})/"
            r"(N P(S = s))$ and weight $P(S = s)$. So",
            Display(rf"V = \sum P(S = s) \theta_{{s}} (1 - \theta_{{s}}) {result(variance)}"),
            _comparison(h * q, variance)
            + r" What is gone is the variance of $\theta_{S}$, the part that $S$ explains. Where "
            r"$\theta_{s}$ is 0 or 1 the outcome is certain, and samples are wasted.",
        ],
    )
