"""Components that share a supply: what that does to h, and which bounds still hold."""

import math
import random

import reliacore as rc
from dashboard.teaching.sheets.document import Block, Display, Part, Problem, Table
from dashboard.teaching.sheets.problems.notation import (
    braced,
    figure,
    in_words,
    minimal,
    outcome,
    result,
    worked,
)
from dashboard.teaching.sheets.subject import Subject

SUPPLY = "0"
_OWN, _SUPPLIED = (0.7, 0.75, 0.8, 0.9), (0.7, 0.8, 0.9, 0.95)
_SQUARES = (0.49, 0.64, 0.81)  # Their roots can be taken by hand.
_TITLES = {
    "paths": [r"\text{Minimal path}", r"\prod E[X_{i}]", r"E[\prod X_{i}]"],
    "cuts": [r"\text{Minimal cut}", r"\coprod E[X_{i}]", r"E[\coprod X_{i}]"],
}


def problem(subject: Subject, rank: int, dice: random.Random) -> Problem:
    own, supplied = dice.choice(_OWN), dice.choice(_SUPPLIED)
    bare = subject.system.with_probabilities(p=own)
    names, relevant = list(bare.components), set().union(*rc.minimal_paths(bare))
    candidates = [name for name in names if name in relevant]
    fed = sorted(
        dice.sample(candidates, min(dice.choice((2, 3)), len(candidates))), key=names.index
    )
    setting: list[Block] = [
        *subject.shown,
        f"The components {in_words(fed)} share a supply, which is not drawn. It is called $0$, and "
        "they stop while it is down. So their states are $X_{i} = Y_{0} Y_{i}$, and any other "
        "component has $X_{i} = Y_{i}$. Each $Y_{i}$ is 1 with probability $p_{i}$ and otherwise "
        f"0, and they are independent. Here $p_{{0}} = {supplied}$, and every other "
        f"$p_{{i}} = {own}$.",
    ]
    shared = _Shared(bare, rc.Component(SUPPLY, p=supplied), fed)
    parts = [
        shared.correlation(),
        shared.truth(),
        shared.as_if_independent(),
        shared.first_bounds(),
    ]
    parts += [shared.second_bounds(), _alpha_model(bare, dice.choice(_SQUARES))][:rank]
    return Problem("Dependence and bounds", setting, parts)


class _Shared:
    def __init__(self, bare: rc.System, supply: rc.Component, fed: list[str]) -> None:
        self.bare, self.fed = bare, fed
        self.system = bare.replace(
            components=[supply, *bare.components.values()], common_causes={SUPPLY: fed}
        )
        self.mean = rc.reliability(self.system.replace(structure=rc.Paths([fed[:1]])))
        self.independent = bare.with_probabilities(p=dict.fromkeys(fed, self.mean))
        self.dependence, self.bounds = rc.dependence(self.system), rc.bounds(self.system)

    def correlation(self) -> Part:
        a, b = pair = self.fed[:2]
        both = rc.reliability(self.system.replace(structure=rc.Paths([pair])))
        mean, correlation = figure(self.mean), self.dependence.correlations.loc[a, b]
        quotient = rf"({figure(both)} - {mean}^{{2}})/({mean} \times (1 - {mean}))"
        return Part(
            [
                f"Explain why the $X_{{i}}$ are associated. Find $E[X_{{{a}}}]$, and the "
                f"correlation of $X_{{{a}}}$ and $X_{{{b}}}$."
            ],
            [
                "Independent variables are associated, and so are non-decreasing functions of "
                "them. Each $X_{i}$ is such a function of the $Y_{i}$. Since $Y_{0}^{2} = Y_{0}$,",
                Display(f"E[X_{{{a}}}] = p_{{0}} p_{{{a}}} {result(self.mean)}"),
                Display(f"E[X_{{{a}}} X_{{{b}}}] = p_{{0}} p_{{{a}}} p_{{{b}}} {result(both)}"),
                "The two have the same mean, and so the same variance. That leaves the covariance "
                "over this variance:",
                Display(rf"\text{{Corr}}(X_{{{a}}}, X_{{{b}}}) = {quotient} {result(correlation)}"),
            ],
        )

    def truth(self) -> Part:
        exercise = rc.exercise("factoring", self.system).with_pivot(SUPPLY)
        return Part(
            ["Find the reliability $h$ of the system, by conditioning on the supply."],
            list(worked(exercise)),
        )

    def as_if_independent(self) -> Part:
        true, other = self.dependence.true, self.dependence.independent
        verdict = "too high" if other[1] < true[1] else "too low"
        verdict = "just right" if math.isclose(true[1], other[1], rel_tol=1e-9) else verdict
        return Part(
            [
                "An engineer measures each $E[X_{i}]$ correctly, but takes the $X_{i}$ to be "
                r"independent. What reliability $h_{\text{ind}}$ does she get? Is it too high or "
                "too low?"
            ],
            [
                f"Repeat the case in which the supply works, but with ${figure(self.mean)}$ as the "
                f"reliability of {in_words(self.fed)}. That gives",
                Display(rf"h_{{\text{{ind}}}} {result(*other)}"),
                f"Against $h {result(*true)}$, that is {verdict}. In general the error can go "
                "either way: sharing a supply helps components in series, which must all work "
                "anyway, and harms those in parallel.",
            ],
        )

    def _table(self, kind: str, column: int) -> Table:
        """For each set, the chance that it does its job: in column 1 as if independent."""
        system = self.independent if column == 1 else self.system
        structure = rc.Paths if kind == "paths" else rc.Cuts
        rows = [
            [braced(members), figure(*outcome(system.replace(structure=structure([members]))))]
            for members in minimal(self.bare, kind)
        ]
        return Table([[_TITLES[kind][0], _TITLES[kind][column]], *rows])

    def _bound(self, name: str) -> tuple[float, float]:
        return getattr(self.bounds, name), self.bounds.complements[name] or 0.0

    def first_bounds(self) -> Part:
        return Part(
            [
                r"For associated components, $h$ is at least $L_{1}$, the largest $\prod E[X_{i}]$ "
                r"over a minimal path. It is at most $U_{1}$, the smallest $\coprod E[X_{i}]$ over "
                "a minimal cut. Compute the two bounds. The supply counts in no path or cut."
            ],
            [
                "These bounds need only the mean of each $X_{i}$, as found in (a).",
                self._table("paths", 1),
                self._table("cuts", 1),
                Display(f"L_{{1}} {result(*self._bound('l1'))}"),
                Display(f"U_{{1}} {result(*self._bound('u1'))}"),
            ],
        )

    def second_bounds(self) -> Part:
        best = rf"{figure(*self._bound('lower'))} \le h \le {figure(*self._bound('upper'))}"
        return Part(
            [
                r"Another lower bound, $L_{2}$, is the product of $E[\coprod X_{i}]$ over all "
                r"minimal cuts. Another upper bound, $U_{2}$, is the coproduct of $E[\prod X_{i}]$ "
                "over all minimal paths. Compute both, and give the narrowest interval for $h$ "
                "that the four bounds allow."
            ],
            [
                "These means need the joint law. A path that holds any supplied component needs "
                "the supply once. For a cut, condition on the supply.",
                self._table("paths", 2),
                self._table("cuts", 2),
                Display(f"L_{{2}} {result(*self._bound('l2'))}"),
                Display(f"U_{{2}} {result(*self._bound('u2'))}"),
                "The larger lower bound and the smaller upper bound give",
                Display(best),
            ],
        )


def _alpha_model(bare: rc.System, p: float) -> Part:
    alphas = {"0": 0, "1/2": 0.5, "1": 1}
    found = rc.alpha_model(bare, p, list(alphas.values()))
    polynomial = rc.reliability_polynomial(bare).by_powers.latex.replace("h(p)", "g(p)")
    rows = [
        ["h", *map(figure, found.reliability)],
        [r"\text{Corr}", *map(figure, found.correlation)],
    ]
    return Part(
        [
            rf"Now let the supply feed every component, with $p_{{0}} = {p}^{{\alpha}}$ and every "
            rf"other $p_{{i}} = {p}^{{1 - \alpha}}$. Find $h$ and the correlation of two "
            r"components for $\alpha = 0$, $1/2$ and $1$. Why do $L_{1}$ and $U_{1}$ not depend "
            r"on $\alpha$?"
        ],
        [
            "Without the supply the system fails. With it, components of one reliability $p$ give",
            Display(polynomial),
            rf"So $h = {p}^{{\alpha}} g({p}^{{1 - \alpha}})$. "
            "The correlation follows as in (a).",
            Table([[r"\alpha", *alphas], *rows]),
            rf"The two bounds use only the means, and $E[X_{{i}}] = {p}$ for every $\alpha$. At "
            r"$\alpha = 1$ all components fail together, and the system is as reliable as one.",
        ],
    )
