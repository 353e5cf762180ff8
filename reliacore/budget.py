"""How much an exact computation may cost, and how its caller follows or stops it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from numbers import Real
from typing import NoReturn

from reliacore.clocks import wall_time
from reliacore.errors import InvalidSystemError, TooLargeError, shown

DEFAULT_NODES = 16_000_000

Progress = Callable[[float], None]

_nodes: ContextVar[int] = ContextVar("nodes", default=DEFAULT_NODES)
_progress: ContextVar[Progress | None] = ContextVar("progress", default=None)
_compiling: ContextVar[Callable[[], None] | None] = ContextVar("compiling", default=None)


@contextmanager
def budget(
    nodes: int | None = None,
    *,
    on_progress: Progress | None = None,
    on_compile: Callable[[], None] | None = None,
) -> Iterator[None]:
    """Set the limit for the exact computations inside a ``with`` block, in this thread.

    Parameters
    ----------
    nodes : int, optional
        The most nodes that a decision diagram may have; by default 16 million. What is already
        compiled stays usable under any budget.
    on_progress : callable, optional
        Called now and then with the share done of the current stage, from 0 to 1. An exception
        that it raises stops the computation, and reaches the caller.
    on_compile : callable, optional
        Called before a kernel is compiled, which takes seconds, and again and again while
        ``precompile`` is waited for. It can stop the computation in the same way.

    Examples
    --------
    >>> import reliacore as rc
    >>> with rc.budget(nodes=100_000_000):
    ...     round(rc.reliability(rc.load_sample("bridge")), 5)
    0.97848
    """
    if nodes is not None and not (isinstance(nodes, Real) and 1 <= nodes <= 2**31 - 1):
        raise InvalidSystemError(f"nodes must be from 1 to 2,147,483,647, not {shown(nodes)}.")
    nodes_token = _nodes.set(_nodes.get() if nodes is None else int(nodes))
    progress_token = _progress.set(on_progress or _progress.get())
    compiling_token = _compiling.set(on_compile or _compiling.get())
    try:
        yield
    finally:
        _compiling.reset(compiling_token)
        _nodes.reset(nodes_token)
        _progress.reset(progress_token)


def node_budget() -> int:
    return _nodes.get()


def report_progress(share: float) -> None:
    if (on_progress := _progress.get()) is not None:
        on_progress(share)


def report_compiling() -> None:
    if (on_compile := _compiling.get()) is not None:
        on_compile()


class OutOfTime(Exception):
    """Raised at a report of progress past a ``time_limit``, for whoever set it to catch."""


@contextmanager
def time_limit(deadline: float) -> Iterator[None]:
    """Until this ``wall_time``."""
    outer = _progress.get()

    def on_progress(share: float) -> None:
        if outer:
            outer(share)
        if wall_time() > deadline:
            raise OutOfTime

    with budget(on_progress=on_progress):
        yield


def over_budget(what: str = "This exact computation") -> NoReturn:
    raise TooLargeError(
        f"{what} needs more than the budget of {node_budget():,} decision-diagram nodes.",
        advice="Estimate it by simulation, or raise the limit with reliacore.budget(nodes=...).",
    )
