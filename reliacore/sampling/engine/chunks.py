"""A run as a fixed sequence of chunks, each with a random stream of its own.

The chunks depend only on the sampler and the number of samples, and are merged in order. So a
result does not depend on pauses, on the machine's speed or on the number of workers.
"""

import math
import secrets
import time
import zlib
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor, Future
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from reliacore.budget import report_progress, time_limit
from reliacore.clocks import processor_time, wall_time
from reliacore.errors import InvalidSystemError, shown
from reliacore.kernels.interpreter import compiled_only
from reliacore.sampling.engine.estimator import Sampler
from reliacore.sampling.engine.streams import stream

Seed = int | np.random.Generator | None

ENDLESS = 2**62
_CHUNKS_IN_FLIGHT = 256


class Chunk(NamedTuple):
    number: int
    start: int
    size: int


class Chunks:
    def __init__(self, sampler: Sampler[Any], samples: int, rng: Seed, purpose: str) -> None:
        self.sampler, self.target, self.seed = sampler, samples, checked_seed(rng)
        self._purpose = purpose_of(purpose)
        self._waiting = self._schedule()
        self._begun: Chunk | None = None  # Drawn again if a progress hook interrupts it.
        self.tally: Any = None
        self.samples, self.seconds, self.is_done = 0, 0.0, False

    def advance(self, deadline: float = math.inf) -> None:
        """A long chunk raises OutOfTime, and is lost, if ``wall_time`` passes the deadline."""
        if not self.is_done:
            chunk = self._begun = self._begun or next(self._waiting)
            with time_limit(deadline):
                drawn = _draw(self.sampler, self.seed, self._purpose, chunk)
            self._begun = None
            self._add(chunk, *drawn)

    def finish(self, executor: Executor | None) -> None:
        while executor is None and not self.is_done:
            self.advance()
        for _ in self.on_workers(executor, lambda: math.inf) if executor else ():
            pass

    def on_workers(
        self, executor: Executor, seconds_left: Callable[[], float]
    ) -> Generator[None, None, None]:
        """Yields after each chunk. Closing it cancels those that the workers have not begun."""
        pending: deque[tuple[Chunk, Future[tuple[Any, float]]]] = deque()
        merged = 0
        try:
            while not self.is_done:
                # Few at first, since a run that may stop at any chunk often stops early.
                room = _CHUNKS_IN_FLIGHT if self.target < ENDLESS else min(4 + merged, 64)
                ends_at = time.time() + seconds_left()
                while len(pending) < room and (chunk := next(self._waiting, None)):
                    arguments = (self.sampler, self.seed, self._purpose, chunk)
                    pending.append((chunk, executor.submit(_draw_until, ends_at, *arguments)))
                chunk, future = pending.popleft()
                self._add(chunk, *future.result())
                merged += 1
                yield
        finally:
            for _, future in pending:
                future.cancel()

    def _schedule(self) -> Iterator[Chunk]:
        start = 0
        for number, size in enumerate(self.sampler.chunk_sizes(self.target)):
            yield Chunk(number, start, min(size, self.target - start))
            if (start := start + size) >= self.target:
                return

    def _add(self, chunk: Chunk, tally: Any, seconds: float) -> None:
        self.tally = tally if self.tally is None else self.sampler.merge(self.tally, tally)
        self.samples += chunk.size
        self.seconds += seconds
        self.is_done = self.samples == self.target or self.sampler.is_final(self.tally)
        if self.is_done and self.target < ENDLESS:
            self.samples = self.target  # The rest would all come out the same.
        report_progress(self.samples / self.target)


def purpose_of(method: str) -> int:
    return zlib.crc32(method.encode())


def _draw(sampler: Sampler[Any], seed: int, purpose: int, chunk: Chunk) -> tuple[Any, float]:
    state, began = stream(seed, purpose, chunk.number), processor_time()
    with compiled_only():
        tally = sampler.draw(state, chunk.start, chunk.size)
    return tally, max(processor_time() - began, 1e-9)


def _draw_until(ends_at: float, *arguments: Any) -> tuple[Any, float]:
    """Workers may be other machines, which share only the calendar's clock."""
    with time_limit(wall_time() + ends_at - time.time()):
        return _draw(*arguments)


def checked_seed(rng: Seed) -> int:
    if rng is None:
        return secrets.randbits(32)
    if isinstance(rng, np.random.Generator):
        return int(rng.integers(2**63))
    if not isinstance(rng, Integral) or rng < 0:
        raise InvalidSystemError(
            f"rng must be a whole number from 0 up, a NumPy Generator or None, not {shown(rng)}."
        )
    return int(rng)


def checked_samples(samples: Any, fewest: int = 2) -> int:
    if not isinstance(samples, Real) or samples % 1 != 0 or not samples < ENDLESS:
        raise InvalidSystemError(f"samples must be a whole number, not {shown(samples)}.")
    if samples < fewest:
        raise InvalidSystemError(f"Too few samples: {samples}. This needs at least {fewest:,}.")
    return int(samples)  # type: ignore[call-overload]


def checked_confidence(confidence: Any) -> float:
    if not isinstance(confidence, Real) or not 0 < float(confidence) < 1:
        raise InvalidSystemError(
            f"confidence must lie between 0 and 1, such as 0.95, not {shown(confidence)}."
        )
    return float(confidence)
