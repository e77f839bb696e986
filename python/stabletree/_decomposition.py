"""The Lagrangean decomposition by itself."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar, Unpack

import numpy as np
from numpy.typing import ArrayLike

from stabletree import _arguments, _core
from stabletree._instance import Instance, checked
from stabletree._options import Restricted, native_options
from stabletree._waiting import interruptibly

Answer = TypeVar("Answer")

_BRIEF_WORK = 200_000
"""Most calls end within this, and Ctrl-C can wait so long. So they need no thread of their own."""


@dataclass(frozen=True)
class Point:
    value: float
    """A proved lower bound on z(λ). Infinite if there is no spanning tree, or no stable set of as many edges."""
    exact: bool
    """Whether it is z(λ) itself."""
    tree: list[int] = field(repr=False)
    """x: a minimum spanning tree under the weights less λ, as ascending positions."""
    stable_set: list[int] = field(repr=False)
    """y: a cheapest stable set under λ. If the value is not exact it is the cheapest that was met, or else empty."""


@dataclass(frozen=True)
class Direction:
    """What it costs to flip an edge that is in only one of x and y. That is infinite if it cannot be done."""

    edge: int
    delta: float
    """Δ, for the stable set."""
    partial: float
    """∂, for the tree."""
    exact: bool
    """If not, a limit came first, and `delta` is a lower bound."""


class Decomposition:
    """Evaluates z(λ) and its ascent directions. It keeps the oracle's state and a cache between calls."""

    def __init__(self, instance: Instance, **options: Unpack[Restricted]) -> None:
        """Options: `required`, `forbidden`, `threads`, `seed`, `memory_limit`, `deterministic` and `workers`.

        `time_limit` and `work_limit` are the defaults for each call.
        """
        self._options = native_options(options, Restricted.__optional_keys__, checked(instance))
        self._native = _core.Decomposition(instance._native, self._options)
        self._edge_count = instance._native.edge_count
        self._lock = threading.Lock()

    def evaluate(
        self, multipliers: ArrayLike, *, time_limit: float | None = None, work_limit: int | None = None
    ) -> Point:
        """z at these multipliers, one for each edge. With those of the last call, it goes on where that stopped."""
        # The engine checks the length and the values of an array that needs no conversion.
        if isinstance(multipliers, np.ndarray) and multipliers.dtype == np.float64 and multipliers.ndim == 1:
            values = multipliers
        else:
            values = _arguments.reals("multipliers", multipliers, self._edge_count)
        found = self._call(
            lambda limits: self._native.evaluate(values, limits), lambda point: point.exact, time_limit, work_limit
        )
        return Point(found.value, found.exact, found.tree, found.stable_set)

    def directions(self, *, time_limit: float | None = None, work_limit: int | None = None) -> list[Direction]:
        """One for each violated edge of the last point, which must be exact. They are computed in parallel."""
        found = self._call(self._native.directions, lambda each: all(one.exact for one in each), time_limit, work_limit)
        return [Direction(one.edge, one.delta, one.partial, one.exact) for one in found]

    def _call(
        self,
        run: Callable[[_core.Options], Answer],
        is_exact: Callable[[Answer], bool],
        seconds: float | None,
        work: int | None,
    ) -> Answer:
        seconds = self._options.time_limit if seconds is None else _arguments.real("time_limit", seconds)
        work = self._options.work_limit if work is None else _arguments.count("work_limit", work)
        brief = work is not None and work <= _BRIEF_WORK
        with self._lock:
            start = time.monotonic()
            on_main = threading.current_thread() is threading.main_thread()
            first = _limits(seconds, work if brief else _BRIEF_WORK)
            answer = run(first) if on_main else interruptibly(lambda: run(first), first)
            if brief or is_exact(answer):
                return answer
            rest = _limits(seconds and max(seconds - (time.monotonic() - start), 0), work and work - _BRIEF_WORK)
            return interruptibly(lambda: run(rest), rest)


def _limits(seconds: float | None, work: int | None) -> _core.Options:
    limits = _core.Options()
    limits.time_limit, limits.work_limit = seconds, work
    return limits
