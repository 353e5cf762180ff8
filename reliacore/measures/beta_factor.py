"""The beta-factor model: a share of a group's failures strikes all its members at once."""

import math
from collections.abc import Iterable, Sequence
from decimal import Context, Decimal, localcontext
from typing import Any

from reliacore.errors import InvalidSystemError, did_you_mean, shown
from reliacore.measures.laws import stretched
from reliacore.model.component import Component
from reliacore.model.fault_tree import FaultTree
from reliacore.model.lifetime import Lifetime
from reliacore.model.names import UniqueNames
from reliacore.model.numbers import checked_probability
from reliacore.model.system import System, checked_system

Changes = dict[str, Any]  # Arguments of a component.


def with_beta_factor(
    system: System, names: Iterable[str], beta: float, *, name: str | None = None
) -> System:
    """A new system, in which a common cause takes over a share of these components' failures.

    The cause gets ``beta`` of the failure probability q, and each member keeps ``1 - beta`` of it.
    Where the members differ, the cause gets ``beta`` of the smallest q, and each gives up just that
    much. So no member's two parts add up to more or less than it had.

    Failure rates are shared out in the same way, if all members are repaired, or if all have
    exponential lifetimes and one mission time or none. A p that follows from the rate still does.
    Under repair the rate is 1 / MTTF, each lifetime keeps its shape, and the cause has an
    exponential lifetime and the shortest of the members' times to repair, so members that take
    longer are then down less. In any other group only q is shared out. The cause then has no times,
    and the members lose their ``mttr`` or ``mission_time``, which no longer gives their q.

    Parameters
    ----------
    system : System
    names : iterable of str
        Two or more components.
    beta : float
        From 0 to 1.
    name : str, optional
        That of the cause; by default "common cause", with a number if that is taken.

    Examples
    --------
    >>> import reliacore as rc
    >>> pair = rc.with_beta_factor(rc.from_formula("parallel(a, b)", q=0.1), ["a", "b"], 0.2)
    >>> {name: each.q for name, each in pair.components.items()}
    {'a': 0.08, 'b': 0.08, 'common cause': 0.02}
    """
    members = _members(checked_system(system), names)
    beta = checked_probability(beta, "beta")
    tree = system.structure
    taken = [*system.components, *(tree.gates if isinstance(tree, FaultTree) else ())]
    if name in taken:
        raise InvalidSystemError(f"The name {shown(name)} is taken. Give the cause another.")
    name = UniqueNames(taken).fresh("common cause") if name is None else name

    # Each list has the members' changes, and then the cause's.
    by_rate = _shared_rates(members, beta)
    parts = by_rate or [{"mttr": None, "mission_time": None} for _ in range(len(members) + 1)]
    if not by_rate or any(each.basis == "probability" for each in members):
        for part, chance in zip(parts, _shared_chances(members, beta), strict=True):
            part.update({"p": None, "q": None} | chance)
    changed = {each.name: each.replace(**part) for each, part in zip(members, parts, strict=False)}
    return system.replace(
        components=[*{**system.components, **changed}.values(), Component(name, **parts[-1])],
        common_causes={**system.common_causes, name: list(changed)},
    )


def _members(system: System, names: Iterable[str]) -> list[Component]:
    if isinstance(names, str) or not isinstance(names, Iterable):
        raise InvalidSystemError(f'names must be a list such as ["a", "b"], not {shown(names)}.')
    wanted = dict.fromkeys(map(str, names))
    for name in wanted:
        if name not in system.components:
            hint = did_you_mean(name, system.components)
            raise InvalidSystemError(f"There is no component {shown(name)}.{hint}")
    if len(wanted) < 2:
        raise InvalidSystemError("A beta factor needs a group of at least two components.")
    # In the system's order, so that a set of names gives the same system in every run.
    return [each for name, each in system.components.items() if name in wanted]


def _shared(amounts: Sequence[Decimal], beta: float) -> list[Decimal]:
    """What each member keeps, and then what the cause takes."""
    taken = _typed(beta) * min(amounts)
    return [*(amount - taken for amount in amounts), taken]


def _typed(value: float) -> Decimal:
    """In decimals, 0.2 of 0.1 is 0.02, and not 0.020000000000000004."""
    return Decimal(repr(value))


def _shared_chances(members: Sequence[Component], beta: float) -> list[Changes]:
    with localcontext(Context(prec=400)):  # 1 - p is exact for any float.
        risks = [_typed(each.q) if each.given == "q" else 1 - _typed(each.p) for each in members]
        return [
            {"q": float(q)} if 2 * q <= 1 else {"p": float(1 - q)} for q in _shared(risks, beta)
        ]


def _shared_rates(members: Sequence[Component], beta: float) -> list[Changes] | None:
    """None for a group that has no rates to compare."""
    laws = [each.lifetime for each in members if each.lifetime]
    if len(laws) < len(members) or not all(0 < law.mean < math.inf for law in laws):
        return None
    repairs = [each.mttr for each in members if each.mttr]
    missions = {each.mission_time for each in members}
    are_exponential = all(law.distribution == "exponential" for law in laws)
    time: Changes
    if len(repairs) == len(members):
        time = {"mttr": min(repairs)}
    elif are_exponential and not repairs and len(missions) == 1:
        time = {"mission_time": missions.pop()}
    else:
        return None
    with localcontext(Context(prec=40)):
        rates = [_typed(law.parameters.get("rate") or 1 / law.mean) for law in laws]
        *kept, taken = map(float, _shared(rates, beta))
    parts: list[Changes] = [
        {"lifetime": _with_rate(law, rate)} if rate else {"lifetime": None, "q": 0}
        for law, rate in zip(laws, kept, strict=True)
    ]
    cause = {"lifetime": Lifetime("exponential", rate=taken)} | time if taken else {"q": 0}
    return [*parts, cause]


def _with_rate(law: Lifetime, rate: float) -> Lifetime:
    """Stretched in time, so that its mean is 1 / rate."""
    if law.distribution == "exponential":
        return Lifetime("exponential", rate=rate)
    return stretched(law, 1 / law.mean / rate)
