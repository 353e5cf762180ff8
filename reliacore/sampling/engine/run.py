"""Estimate Q, at once or a chunk at a time."""

from collections.abc import Iterable
from concurrent.futures import Executor
from functools import cache
from typing import Any

from reliacore.arguments import checked_positive
from reliacore.exact.sweep.plans import Planner
from reliacore.model.system import System, probabilities_of
from reliacore.sampling.engine.auto import best_method
from reliacore.sampling.engine.chunks import (
    ENDLESS,
    Seed,
    checked_confidence,
    checked_samples,
    checked_seed,
)
from reliacore.sampling.engine.course import Course
from reliacore.sampling.engine.estimator import Estimate, Estimator
from reliacore.sampling.engine.evidence import Evidence
from reliacore.sampling.engine.stopping import Allowance, Goal
from reliacore.sampling.estimators import METHODS, checked_choices, checked_method, estimator_for
from reliacore.sampling.structure.chosen import Family


class _Default(int):
    """A number that can be told from the same number given by the caller."""


_SAMPLES = _Default(100_000)


def estimate(
    system: System,
    method: str = "rvr",
    samples: int = _SAMPLES,
    rng: Seed = None,
    confidence: float = 0.95,
    *,
    cut_rule: str | None = None,
    executor: Executor | None = None,
    relative_error: float | None = None,
    seconds: float | None = None,
    paths: Family | None = None,
    cuts: Family | None = None,
    subset: Iterable[str] | None = None,
    allocation: str | None = None,
    steps: int | None = None,
) -> Estimate:
    """Estimate the unreliability Q by simulation, which needs no exact diagram.

    Parameters
    ----------
    system : System
    method : {"rvr", "crude", "fishman", "conditional", "zero_variance_rvr", "frontier", "auto"}
        "auto" picks one of the others from short trials. Use it on a large network, where RVR can
        be far off.
    samples : int
        For "frontier", the number of passes times their width. If neither this nor a limit below
        is given, "zero_variance_rvr" stops after 30 seconds and says so.
    rng : int, numpy.random.Generator or None
        The same seed gives the same result, unless the time runs out.
    confidence : float
        The level of the interval.
    cut_rule : {"source", "likeliest", "ordered"}, optional
        How RVR picks each cut: the edges around the source, the most probable cut, or components
        in their order until the system fails. By default "source" for plain RVR on a network, and
        else "likeliest". The other methods ignore it.
    executor : concurrent.futures.Executor, optional
        Runs the chunks. The result is the same for any number of workers.
    relative_error : float, optional
        Stop once a sound standard error is this share of the estimate. A method that never gets
        there runs on, so give ``seconds`` too.
    seconds : float, optional
        Stop after about this long, set-up included and compilation not. With either limit,
        ``samples`` counts only if it is given.
    paths, cuts : lists of sets of names, or text, optional
        For "fishman": paths that share no component, and cuts likewise, on which its bounds rest.
        They are checked as by ``disjoint_sets``, which also gives the default ones.
    subset : collection of names, optional
        For "conditional": the components whose sum S is conditioned on. By default all of them.
    allocation : {"proportional"}, optional
        For "conditional": "proportional" gives each value s of S the textbook's N·P(S = s) of the
        N samples. By default the values that decide the system pass their share to the others.
    steps : int, optional
        For "rvr": 1 gives the one-step estimator, which takes one cut and then draws a crude
        sample. By default the recursion goes on until the system is decided.

    Raises
    ------
    InvalidSystemError
        If one of the last five is given to another method than its own, or to "auto".

    Returns
    -------
    Estimate
        Read ``interval_is_sound`` before you trust its error bars.

    Examples
    --------
    >>> import reliacore as rc
    >>> result = rc.estimate(rc.load_sample("bridge"), "fishman", samples=100_000, rng=1)
    >>> round(result.unreliability, 4), round(result.variance_ratio, -2)
    (0.0215, 900.0)
    >>> result = rc.estimate(rc.load_sample("grid"), "auto", rng=1, relative_error=0.01)
    >>> result.relative_error <= 0.01, result.interval_is_sound
    (True, True)
    """
    run = Run(
        system,
        method,
        samples,
        rng,
        confidence,
        cut_rule=cut_rule,
        relative_error=relative_error,
        seconds=seconds,
        paths=paths,
        cuts=cuts,
        subset=subset,
        allocation=allocation,
        steps=steps,
    )
    with run._allowance.running():
        run._course.finish(executor)
    return run.result()


class Run:
    """The same as ``estimate``, a chunk at a time, for a caller that shows progress or may stop.

    The time between its calls does not count against ``seconds``.

    Examples
    --------
    >>> import reliacore as rc
    >>> run = rc.Run(rc.load_sample("bridge"), "crude", samples=1000, rng=1)
    >>> while not run.is_done:
    ...     run.advance()
    >>> run.result().samples
    1000
    """

    def __init__(
        self,
        system: System,
        method: str = "rvr",
        samples: int = _SAMPLES,
        rng: Seed = None,
        confidence: float = 0.95,
        *,
        cut_rule: str | None = None,
        relative_error: float | None = None,
        seconds: float | None = None,
        paths: Family | None = None,
        cuts: Family | None = None,
        subset: Iterable[str] | None = None,
        allocation: str | None = None,
        steps: int | None = None,
    ) -> None:
        method, seed = checked_method(method, "auto"), checked_seed(rng)
        choices = checked_choices(
            method, paths=paths, cuts=cuts, subset=subset, allocation=allocation, steps=steps
        )
        if relative_error is not None:
            relative_error = checked_positive(relative_error, "relative_error")
        if seconds is not None:
            seconds = checked_positive(seconds, "seconds")
        has_limit, is_default = bool(relative_error or seconds), isinstance(samples, _Default)
        samples = ENDLESS if has_limit and is_default else checked_samples(samples)
        if is_default and not has_limit and method in METHODS:
            seconds = METHODS[method].patience
        goal, allowance = Goal(relative_error, checked_confidence(confidence)), Allowance(seconds)

        @cache
        def estimator(method: str, samples: int) -> Estimator[Any]:
            length = None if samples == ENDLESS else samples
            return estimator_for(
                system, method, cut_rule=cut_rule, samples=length, seconds=seconds, **choices
            )

        def trial(method: str) -> Course:
            found = estimator(method, ENDLESS)
            return Course(method, found, ENDLESS, seed + 1, evidence, no_goal, allowance)

        with allowance.running():
            evidence = Evidence.about(system, *probabilities_of(system))
            if method == "auto":
                if cut_rule is not None:  # A bad one is refused even if RVR is never tried.
                    estimator("rvr", ENDLESS)
                no_goal, set_up = Goal(None, confidence), Planner.least_nanoseconds(evidence.logic)
                method = best_method(trial, goal, allowance, set_up)
            chosen = estimator(method, samples)
        if samples < ENDLESS:
            checked_samples(samples, chosen.fewest_samples)
        self._course = Course(method, chosen, samples, seed, evidence, goal, allowance)
        self._allowance = allowance

    @property
    def is_done(self) -> bool:
        return self._course.is_done

    def advance(self) -> None:
        """Draw the next chunk. That mostly takes some tens of milliseconds, but it is at least one
        sample, or one pass of "frontier"; ``budget(on_progress=...)`` can stop a long one."""
        with self._allowance.running():
            self._course.advance()

    def result(self) -> Estimate:
        """The estimate so far. If there are too few samples for one, it draws them first."""
        while not self._course.has_enough and not self.is_done:
            self.advance()
        return self._course.result()
