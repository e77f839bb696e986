"""What one solver said about one instance, and whether several such answers can all be true."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from bench.program import BenchError, Result


@dataclass(frozen=True)
class Answer:
    status: str
    """optimal, infeasible or bounded; for a peer that gave no answer, killed or failed."""
    seconds: float
    lower_bound: float | None = None
    upper_bound: float | None = None

    @classmethod
    def of(cls, result: Result) -> Self:
        return cls(result["status"], result["seconds"], result["lower_bound"], result["upper_bound"])

    @property
    def closed(self) -> bool:
        return self.status in {"optimal", "infeasible"}

    @property
    def lower(self) -> float:
        if self.status == "infeasible":
            return math.inf
        return -math.inf if self.lower_bound is None else self.lower_bound

    @property
    def upper(self) -> float:
        return math.inf if self.upper_bound is None else self.upper_bound


def cross_check(instance: str, answers: Mapping[str, Answer]) -> None:
    """Raise if one solver's lower bound passes another's solution."""
    highest = max(answers, key=lambda name: answers[name].lower)
    lightest = min(answers, key=lambda name: answers[name].upper)
    lower, upper = answers[highest].lower, answers[lightest].upper
    if lower > upper and not math.isclose(lower, upper, rel_tol=1e-12):
        raise BenchError(f"{instance}: {highest} claims a lower bound of {lower}, but {lightest} reached {upper}")
