"""Bounds and solves the minimum spanning tree problem with conflicts."""

from stabletree import _core
from stabletree._core import Error, Progress
from stabletree._instance import Instance, read
from stabletree._result import Explanation, InstanceSummary, Machine, NearTree, Result, StableSetResult
from stabletree._run import bound, cheapest_stable_set, solve

__version__ = _core.version()

__all__ = [
    "Error",
    "Explanation",
    "Instance",
    "InstanceSummary",
    "Machine",
    "NearTree",
    "Progress",
    "Result",
    "StableSetResult",
    "bound",
    "cheapest_stable_set",
    "read",
    "solve",
]
