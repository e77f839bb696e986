"""CaDiCaL 1.9.5, from PySAT, on one thread. It cannot be interrupted, so an overrun ends as `killed`."""

from collections.abc import Collection
from itertools import combinations

from pysat.solvers import Solver

from bench.peers.arcs import Clause, chosen, decide, first_clauses, leaving
from bench.peers.model import Model, Outcome, Solve


def prepare(model: Model, _threads: int, time_limit: float) -> Solve:
    instance = model.instance
    clauses = list(first_clauses(instance))
    clauses += ([-chosen(a), -chosen(b)] for a, b in instance.conflicts)
    clauses += ([-a, -b] for u in range(instance.vertices) for a, b in combinations(leaving(instance, {u}), 2))
    solver = Solver("cadical195")
    solver.append_formula(clauses)

    def solve(cuts: list[Clause], _seconds: float) -> Collection[int] | Outcome:
        solver.append_formula(cuts)
        return set(solver.get_model()) if solver.solve() else Outcome(infeasible=True)

    return lambda: decide(instance, solve, time_limit)
