"""Each peer runs in a fresh process: their libraries can clash, and they can overrun a time limit."""

import importlib
import math
import multiprocessing
import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from multiprocessing.connection import Connection

from bench.answer import Answer
from bench.instance import Instance
from bench.peers.model import Constraint, Model, Outcome, flow_model, stable_set_model, subtour_model
from bench.peers.rounds import in_rounds
from bench.program import BenchError

PEERS = ["cpsat", "scip", "highs"]
IN_ROUNDS = ["cpsat-rounds", "highs-rounds"]
"""The same solvers on another model of the whole problem."""
TIGHT = ["sat", "cpsat-arcs"]
"""These only decide whether there is a tree."""

BOUND_TOLERANCE = 1e-4
"""What a floating-point bound may lose to noise before it is rounded up to the next whole weight."""


@dataclass(frozen=True)
class Task:
    problem: str
    instance: Instance
    cliques: list[list[int]]
    threads: int
    subtours: Sequence[Constraint] = ()
    """Rows that every model of the whole problem starts with."""

    def model(self, peer: str) -> Model:
        if peer in TIGHT:
            return Model(self.instance, self.cliques)
        if self.problem == "kstab":
            return stable_set_model(self.instance, self.cliques)
        model = (subtour_model if peer in {"scip", *IN_ROUNDS} else flow_model)(self.instance, self.cliques)
        model.constraints += self.subtours
        return model


def _subtours(task: Task, seconds: float) -> list[Constraint]:
    from bench.peers.root_rows import binding_subtours  # noqa: PLC0415  (highspy and ortools clash in one process)

    return binding_subtours(subtour_model(task.instance, task.cliques), seconds)


def with_subtours(task: Task, seconds: float) -> Task:
    """The task with the subtour rows that its linear relaxation needs, as far as they are found in this time."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        try:
            return replace(task, subtours=pool.submit(_subtours, task, seconds).result())
        except ImportError as error:
            raise BenchError(f"{error}; is bench/requirements.txt installed?") from None


def _work(peer: str, task: Task, time_limit: float, parent: Connection) -> None:
    prepare = importlib.import_module(f"bench.peers.{peer.removesuffix('-rounds').replace('-', '_')}").prepare
    arguments = task.model(peer), task.threads, time_limit
    solve = in_rounds(prepare, *arguments) if peer in IN_ROUNDS else prepare(*arguments)
    parent.send("built")
    start = time.perf_counter()
    outcome = solve()
    parent.send((outcome, time.perf_counter() - start))


def _verified(peer: str, task: Task, outcome: Outcome, seconds: float) -> Answer:
    if outcome.infeasible:
        return Answer("infeasible", seconds)
    instance, lower, upper = task.instance, None, None
    if math.isfinite(outcome.bound):
        lower = math.ceil(outcome.bound - BOUND_TOLERANCE) / instance.denominator
    if outcome.edges is not None:
        is_solution = instance.is_stable_set if task.problem == "kstab" else instance.is_stable_tree
        if not is_solution(outcome.edges):
            raise BenchError(f"{peer} returned edges that are no solution")
        upper = instance.weight(outcome.edges)
    return Answer("optimal" if upper is not None and lower == upper else "bounded", seconds, lower, upper)


def run_peer(peer: str, task: Task, time_limit: float, patience: float) -> Answer:
    """Building the model is not timed. A peer that is still solving after `patience` seconds is killed."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_work, args=(peer, task, time_limit, sender))
    process.start()
    sender.close()
    start = None
    try:
        receiver.recv()
        start = time.perf_counter()
        return _verified(peer, task, *receiver.recv()) if receiver.poll(patience) else Answer("killed", patience)
    except EOFError:
        if start is None:
            raise BenchError(f"{peer} did not start; is bench/requirements.txt installed?") from None
        return Answer("failed", time.perf_counter() - start)
    finally:
        process.kill()
        process.join()
        receiver.close()
