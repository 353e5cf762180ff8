"""A run as a fixed sequence of chunks, each with a random stream of its own.

The chunks depend only on the sampler and the number of samples, and are merged in order. So a
result does not depend on pauses, on the machine's speed or on the number of workers.
"""

import secrets
import sys
import time
import zlib
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Executor, Future
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from reliacore.budget import report_progress
from reliacore.errors import InvalidSystemError, shown
from reliacore.kernel import Array
from reliacore.sampling.engine.estimator import Sampler
from reliacore.sampling.engine.streams import BATCH, stream

Seed = int | np.random.Generator | None

_FIRST_CHUNK = 128
_CHUNK_NANOSECONDS = 30e6
_CHUNKS_IN_FLIGHT = 256
# A thread's own time is fair on a busy server, but Windows counts it in steps of 16 ms.
_clock = time.perf_counter if sys.platform == "win32" else time.thread_time


class Chunk(NamedTuple):
    number: int
    start: int
    size: int


class Chunks:
    def __init__(self, sampler: Sampler, samples: int, rng: Seed, purpose: str) -> None:
        self.sampler, self.target, self.seed = sampler, samples, checked_seed(rng)
        self._purpose = purpose_of(purpose)
        self._waiting = _schedule(samples, sampler.nanoseconds)
        self._begun: Chunk | None = None  # Drawn again if a progress hook interrupts it.
        self.tally: Any = None
        self.samples, self.seconds = 0, 0.0

    @property
    def is_done(self) -> bool:
        return self.samples == self.target

    def advance(self) -> None:
        chunk = self._begun = self._begun or next(self._waiting, None)
        if chunk:
            drawn = _draw(self.sampler, self.seed, self._purpose, chunk)
            self._begun = None
            self._add(chunk, *drawn)

    def finish(self, executor: Executor | None) -> None:
        if executor is None:
            while not self.is_done:
                self.advance()
            return
        pending: deque[tuple[Chunk, Future[tuple[Array, float]]]] = deque()
        try:
            while not self.is_done:
                while len(pending) < _CHUNKS_IN_FLIGHT and (chunk := next(self._waiting, None)):
                    arguments = (self.sampler, self.seed, self._purpose, chunk)
                    pending.append((chunk, executor.submit(_draw, *arguments)))
                chunk, future = pending.popleft()
                self._add(chunk, *future.result())
        finally:
            for _, future in pending:
                future.cancel()

    def _add(self, chunk: Chunk, tally: Array, seconds: float) -> None:
        self.tally = tally if self.tally is None else self.sampler.merge(self.tally, tally)
        self.samples += chunk.size
        self.seconds += seconds
        report_progress(self.samples / self.target)


def purpose_of(method: str) -> int:
    return zlib.crc32(method.encode())


def _schedule(samples: int, nanoseconds: float) -> Iterator[Chunk]:
    """Chunks grow by half, which suits a plot in log n, until one takes about 30 ms."""
    largest = max(1, int(_CHUNK_NANOSECONDS / nanoseconds))
    number = start = 0
    while start < samples:
        size = min(max(_FIRST_CHUNK, start // 2), largest)
        size = min(size - size % BATCH or size, samples - start)
        yield Chunk(number, start, size)
        number, start = number + 1, start + size


def _draw(sampler: Sampler, seed: int, purpose: int, chunk: Chunk) -> tuple[Array, float]:
    if type(sampler) not in _loaded:  # The first call compiles or loads the kernels: not timed.
        sampler.draw(stream(0), 0, 1)
        _loaded.add(type(sampler))
    state = stream(seed, purpose, chunk.number)
    began = _clock()
    tally = sampler.draw(state, chunk.start, chunk.size)
    return tally, max(_clock() - began, 1e-9)


_loaded: set[type] = set()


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
    if not isinstance(samples, Real) or samples % 1 != 0 or not samples < 2**62:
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
