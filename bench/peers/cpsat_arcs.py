"""CP-SAT, from OR-Tools, with parent arcs and no objective."""

from collections.abc import Collection, Iterable

from ortools.sat.python import cp_model

from bench.peers.arcs import Clause, chosen, decide, first_clauses, leaving
from bench.peers.model import Model, Outcome, Solve


def prepare(model: Model, threads: int, time_limit: float) -> Solve:
    instance = model.instance
    program = cp_model.CpModel()
    variables = {number: program.new_bool_var("") for number in range(1, chosen(len(instance.ends)))}

    def add(clauses: Iterable[Clause]) -> None:
        for clause in clauses:
            program.add_bool_or([variables[literal] if literal > 0 else ~variables[-literal] for literal in clause])

    add(first_clauses(instance))
    for clique in model.cliques:
        program.add_at_most_one([variables[chosen(edge)] for edge in clique])
    for vertex in range(instance.vertices):
        program.add_at_most_one([variables[literal] for literal in leaving(instance, {vertex})])

    def solve(cuts: list[Clause], seconds: float) -> Collection[int] | Outcome:
        add(cuts)
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = threads
        solver.parameters.max_time_in_seconds = seconds
        status = solver.solve(program)
        if status in {cp_model.OPTIMAL, cp_model.FEASIBLE}:
            return {number for number, variable in variables.items() if solver.value(variable)}
        return Outcome(infeasible=status == cp_model.INFEASIBLE)

    return lambda: decide(instance, solve, time_limit)
