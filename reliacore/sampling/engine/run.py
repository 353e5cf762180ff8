"""Estimate Q, at once or a chunk at a time."""

from collections.abc import Callable
from concurrent.futures import Executor

from reliacore.errors import InvalidSystemError, did_you_mean, shown
from reliacore.model.system import System
from reliacore.sampling.engine.chunks import Chunks, Seed, checked_confidence, checked_samples
from reliacore.sampling.engine.estimator import Estimate, Estimator
from reliacore.sampling.estimators.conditional import Conditional
from reliacore.sampling.estimators.crude import Crude
from reliacore.sampling.estimators.fishman import Fishman
from reliacore.sampling.estimators.rvr import Rvr, ZeroVarianceRvr

METHODS: dict[str, Callable[[System, str | None], Estimator]] = {
    "crude": lambda system, _: Crude(system),
    "rvr": Rvr,
    "fishman": lambda system, _: Fishman(system),
    "conditional": lambda system, _: Conditional(system),
    "zero_variance_rvr": ZeroVarianceRvr,
}


def estimator_for(system: System, method: str, cut_rule: str | None) -> Estimator:
    if method not in METHODS:
        raise InvalidSystemError(
            f"method must be one of {', '.join(METHODS)}, not {shown(method)}."
            + did_you_mean(str(method), METHODS)
        )
    return METHODS[method](system, cut_rule)


def estimate(
    system: System,
    method: str = "rvr",
    samples: int = 100_000,
    rng: Seed = None,
    confidence: float = 0.95,
    *,
    cut_rule: str | None = None,
    executor: Executor | None = None,
) -> Estimate:
    """Estimate the unreliability Q by simulation. It works on a system of any size.

    Parameters
    ----------
    system : System
    method : {"crude", "rvr", "fishman", "conditional", "zero_variance_rvr"}
    samples : int
    rng : int, numpy.random.Generator or None
        The same seed gives the same result.
    confidence : float
        The level of the interval.
    cut_rule : {"source", "likeliest", "ordered"}, optional
        How RVR picks each cut: the edges around the source, the most probable cut, or components
        in their order until the system fails. By default "source" for plain RVR on a network, and
        else "likeliest". The other methods ignore it.
    executor : concurrent.futures.Executor, optional
        Runs the chunks. The result is the same for any number of workers.

    Returns
    -------
    Estimate
        Read its ``warnings`` before you trust its error bars.

    Examples
    --------
    >>> import reliacore as rc
    >>> result = rc.estimate(rc.load_sample("bridge"), "fishman", samples=100_000, rng=1)
    >>> round(result.unreliability, 4), round(result.variance_ratio, -2)
    (0.0215, 900.0)
    """
    run = Run(system, method, samples, rng, confidence, cut_rule=cut_rule)
    run._chunks.finish(executor)
    return run.result()


class Run:
    """The same as ``estimate``, a chunk at a time, for a caller that shows progress or may stop.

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
        samples: int = 100_000,
        rng: Seed = None,
        confidence: float = 0.95,
        *,
        cut_rule: str | None = None,
    ) -> None:
        self._method, self._confidence = method, checked_confidence(confidence)
        self._estimator = estimator_for(system, method, cut_rule)
        samples = checked_samples(samples, self._estimator.fewest_samples)
        self._chunks = Chunks(self._estimator, samples, rng, method)

    @property
    def is_done(self) -> bool:
        return self._chunks.is_done

    def advance(self) -> None:
        """Draw the next chunk, which takes up to some tens of milliseconds."""
        self._chunks.advance()

    def result(self) -> Estimate:
        """The estimate so far. If there are too few samples for one, it draws them first."""
        while self._chunks.samples < self._estimator.fewest_samples:
            self.advance()
        chunks = self._chunks
        found = self._estimator.summarise(chunks.tally, chunks.samples, self._confidence)
        value, error = found.unreliability, found.standard_error
        has_ratio = found.saw_variance and error > 0 and 0 < value < 1
        return Estimate(
            method=self._method,
            unreliability=value,
            standard_error=error,
            interval=found.interval,
            variance_ratio=value / error * (1 - value) / error / chunks.samples
            if has_ratio
            else None,
            samples=chunks.samples,
            seconds=chunks.seconds,
            warnings=found.warnings,
            seed=chunks.seed,
        )
