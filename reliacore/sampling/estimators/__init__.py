"""One file for each method: what it is, its options and its true variance."""

from typing import Any

from reliacore.errors import InvalidSystemError, did_you_mean, shown
from reliacore.model.system import System
from reliacore.sampling.engine.estimator import Estimator
from reliacore.sampling.estimators.conditional import Conditional
from reliacore.sampling.estimators.crude import Crude
from reliacore.sampling.estimators.fishman import Fishman
from reliacore.sampling.estimators.frontier import Frontier
from reliacore.sampling.estimators.one_step_rvr import OneStepRvr
from reliacore.sampling.estimators.rvr import Rvr
from reliacore.sampling.estimators.zero_variance_rvr import ZeroVarianceRvr

METHODS: dict[str, Any] = {
    "crude": Crude,
    "rvr": Rvr,
    "fishman": Fishman,
    "conditional": Conditional,
    "zero_variance_rvr": ZeroVarianceRvr,
    "frontier": Frontier,
}


def checked_method(method: str, *others: str) -> str:
    known = [*METHODS, *others]
    if method not in known:
        raise InvalidSystemError(
            f"method must be one of {', '.join(known)}, not {shown(method)}."
            + did_you_mean(str(method), known)
        )
    return method


def checked_choices(method: str, **choices: Any) -> dict[str, Any]:
    """Those that were given. Each changes what a method is, so no method may ignore one."""
    given = {name: value for name, value in choices.items() if value is not None}
    for name in given:
        owners = [each for each, kind in METHODS.items() if name in kind.options]
        if method not in owners:
            raise InvalidSystemError(
                f"{name} is not an option of the method {shown(method)}."
                + "".join(f" Use it with {shown(owner)}." for owner in owners[:1])
            )
    return given


def estimator_for(system: System, method: str, **settings: Any) -> Estimator[Any]:
    """Each method takes those of the settings that it names as its options."""
    kind = METHODS[checked_method(method)]
    given = {name: settings[name] for name in kind.options if name in settings}
    return (OneStepRvr if kind is Rvr and "steps" in given else kind)(system, **given)
