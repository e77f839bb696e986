"""HiGHS."""

from itertools import accumulate

import highspy

from bench.peers.model import Model, Outcome, Solve


def _linear_program(model: Model) -> highspy.HighsLp:
    edges, rows = len(model.instance.ends), model.rows()
    program = highspy.HighsLp()
    program.num_col_, program.num_row_ = edges + model.flows, len(rows)
    program.col_cost_ = model.instance.weights + [0] * model.flows
    program.col_lower_ = [0] * program.num_col_
    program.col_upper_ = [1] * edges + [model.instance.vertices - 1] * model.flows
    program.integrality_ = [highspy.HighsVarType.kInteger] * edges + [highspy.HighsVarType.kContinuous] * model.flows
    program.row_lower_ = [row.lower for row in rows]
    program.row_upper_ = [row.upper for row in rows]
    program.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    program.a_matrix_.start_ = [0, *accumulate(len(row.variables) for row in rows)]
    program.a_matrix_.index_ = [variable for row in rows for variable in row.variables]
    program.a_matrix_.value_ = [value for row in rows for value in row.coefficients]
    return program


def load(model: Model, threads: int, time_limit: float) -> highspy.Highs:
    solver = highspy.Highs()
    settings = {"output_flag": False, "threads": threads, "time_limit": time_limit, "mip_rel_gap": 0.0}
    for name, value in (settings | {"parallel": "on" if threads > 1 else "off"}).items():
        solver.setOptionValue(name, value)
    solver.passModel(_linear_program(model))
    return solver


def prepare(model: Model, threads: int, time_limit: float) -> Solve:
    solver = load(model, threads, time_limit)

    def solve() -> Outcome:
        solver.run()
        if solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            return Outcome(infeasible=True)
        outcome = Outcome(bound=solver.getInfo().mip_dual_bound)
        if solver.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
            values = solver.getSolution().col_value[: len(model.instance.ends)]
            outcome.edges = [edge for edge, value in enumerate(values) if round(value)]
        return outcome

    return solve
