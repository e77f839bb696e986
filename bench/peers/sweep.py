"""Run stabletree beside HiGHS, CP-SAT, SCIP and CaDiCaL, on the same cores and limit."""

import argparse
import os
import sys
from pathlib import Path

from bench.answer import Answer, cross_check
from bench.instance import read_instance
from bench.peers import record
from bench.peers.cliques import clique_rows
from bench.peers.process import IN_ROUNDS, PEERS, TIGHT, Task, run_peer, with_subtours
from bench.peers.record import Setting, Sitting, best_peer, latest_peers
from bench.peers.summary import print_summary
from bench.program import BenchError, add_program_argument, available_cpus, positive_integer, run_stabletree

COMMANDS = {"kstab": "bound --method kstab", "solve": "solve"}

PREPARATION = 0.25
"""The peers get this share of the time limit for free, to find their first subtour rows."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "problem", choices=COMMANDS, help="the lightest stable set of n - 1 edges, or the whole problem"
    )
    parser.add_argument("files", nargs="*", type=Path, help="with none, summarise all that is recorded")
    add_program_argument(parser)
    parser.add_argument(
        "--peers",
        nargs="+",
        choices=PEERS + IN_ROUNDS + TIGHT,
        help=f"in the order that they run; default: all but {' and '.join(TIGHT)}, which are for tight instances",
    )
    parser.add_argument("--time-limit", type=float, default=60.0, help="seconds for each run; default: 60")
    parser.add_argument("--threads", type=positive_integer, default=available_cpus(), help="default: all CPUs")
    parser.add_argument("--cap", action="store_true", help="give each peer only the time of the fastest so far")
    parser.add_argument(
        "--again",
        choices=["ours", "best", "all"],
        help="repeat recorded instances: stabletree alone, beside the best peer, or beside every peer",
    )
    parser.add_argument("--output", type=Path, default=Path("build/peers.jsonl"), help="a sweep resumes from it")


def peers_to_run(wanted: list[str], earlier: list[Sitting], again: str | None, *, cap: bool) -> list[str]:
    """Any sitting with peers includes the best one known, so that its ratio is against the fastest."""
    known = latest_peers(earlier, with_capped=cap)
    due = [peer for peer in wanted if again == "all" or peer not in known]
    if known and (due or again == "best"):
        return list(dict.fromkeys([best_peer(known), *due]))
    return due


def _our_answer(arguments: argparse.Namespace, file: Path) -> Answer:
    limits = ["--threads", arguments.threads, "--time-limit", arguments.time_limit]
    result = run_stabletree(arguments.program, COMMANDS[arguments.problem], file, *limits)
    if arguments.problem == "solve" or result["status"] == "infeasible":
        return Answer.of(result)
    if result["stop"] == "converged":  # The bound is then the weight of the lightest stable set.
        return Answer("optimal", result["seconds"], result["lower_bound"], result["lower_bound"])
    return Answer("bounded", result["seconds"], result["lower_bound"])


def _log(file: Path, solver: str, answer: Answer) -> None:
    bounds = f"[{answer.lower_bound}, {answer.upper_bound}]"
    print(f"{file.stem:26} {solver:12} {answer.status:10} {bounds:24} {answer.seconds:8.3f} s", file=sys.stderr)


def _sit(arguments: argparse.Namespace, file: Path, peers: list[str]) -> Sitting:
    sitting = Sitting(file.stem, _our_answer(arguments, file))
    _log(file, "stabletree", sitting.ours)
    if not peers:
        return sitting
    instance = read_instance(file)
    task = Task(arguments.problem, instance, clique_rows(instance.conflicts), arguments.threads)
    limit = arguments.time_limit
    if task.problem == "solve" and not set(peers) <= set(TIGHT):
        task = with_subtours(task, PREPARATION * limit)
    for peer in peers:
        # Presolve and the first LP of a large model look at the clock rarely.
        answer = sitting.peers[peer] = run_peer(peer, task, limit, patience=1.5 * limit + 5)
        _log(file, peer, answer)
        if limit < arguments.time_limit and not answer.closed:
            sitting.capped.append(peer)
        if arguments.cap and answer.closed:
            limit = min(limit, answer.seconds)
    return sitting


def run(arguments: argparse.Namespace) -> None:
    # Children inherit this, so a solver that starts extra threads gains no extra cores.
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: arguments.threads])
    setting = Setting(arguments.problem, arguments.threads, arguments.time_limit)
    history = record.load(arguments.output, setting)
    if arguments.problem == "kstab" and not set(arguments.peers or ()) <= set(PEERS):
        raise BenchError(f"{', '.join(IN_ROUNDS + TIGHT)} are for the problem solve")
    wanted = arguments.peers or PEERS + (IN_ROUNDS if arguments.problem == "solve" else [])
    for file in arguments.files:
        earlier = history.setdefault(file.stem, [])
        peers = peers_to_run(wanted, earlier, arguments.again, cap=arguments.cap)
        if peers or arguments.again:
            earlier.append(_sit(arguments, file, peers))
            record.append(arguments.output, setting, earlier[-1])
    if arguments.files:
        history = {file.stem: history[file.stem] for file in arguments.files}
    print_summary(history)
    for instance, sittings in history.items():
        cross_check(instance, {"stabletree": sittings[-1].ours} | latest_peers(sittings, with_capped=True))
