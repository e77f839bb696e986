"""CP-SAT, from OR-Tools."""

from ortools.sat.python import cp_model

from bench.peers.model import Model, Outcome, Solve


def prepare(model: Model, threads: int, time_limit: float) -> Solve:
    program = cp_model.CpModel()
    chosen = [program.new_bool_var("") for _ in model.instance.ends]
    variables = chosen + [program.new_int_var(0, model.instance.vertices - 1, "") for _ in range(model.flows)]
    for clique in model.cliques:
        program.add_at_most_one([chosen[edge] for edge in clique])
    for row in model.constraints:
        total = cp_model.LinearExpr.weighted_sum([variables[index] for index in row.variables], row.coefficients)
        program.add_linear_constraint(total, row.lower, row.upper)
    program.minimize(cp_model.LinearExpr.weighted_sum(chosen, model.instance.weights))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = threads
    solver.parameters.max_time_in_seconds = time_limit
    # With few workers, the default portfolio leaves the clique rows out of its LP.
    solver.parameters.linearization_level = 2
    solver.parameters.extra_subsolvers.append("max_lp")
    outcome = Outcome()

    # Without a solution, the response does not tell "no bound" from a bound of 0.
    def on_bound(bound: float) -> None:
        outcome.bound = bound

    solver.best_bound_callback = on_bound

    def solve() -> Outcome:
        status = solver.solve(program)
        outcome.infeasible = status == cp_model.INFEASIBLE
        if status in {cp_model.OPTIMAL, cp_model.FEASIBLE}:
            outcome.bound = solver.best_objective_bound
            outcome.edges = [edge for edge, variable in enumerate(chosen) if solver.value(variable)]
        return outcome

    return solve
