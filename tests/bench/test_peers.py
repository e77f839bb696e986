import itertools
import json
import random
import subprocess
import sys
from importlib.util import find_spec

import pytest

from bench.answer import Answer, cross_check
from bench.instance import Instance
from bench.peers.cliques import clique_rows, cover_with_cliques, maximal_cliques
from bench.peers.model import subtour_rows
from bench.peers.process import IN_ROUNDS, PEERS, TIGHT, Task, run_peer, with_subtours
from bench.peers.record import Sitting
from bench.peers.subtours import violated_subtours
from bench.peers.summary import closed_pairs, print_summary
from bench.peers.sweep import peers_to_run
from bench.program import ROOT, BenchError

needs_peers = pytest.mark.skipif(
    not all(map(find_spec, ["highspy", "ortools", "pysat", "pyscipopt"])),
    reason="bench/requirements.txt is not installed",
)


def random_instance(seed, conflicts):
    generator = random.Random(seed)
    ends = generator.sample(list(itertools.combinations(range(7), 2)), 14)
    pairs = generator.sample(list(itertools.combinations(range(14), 2)), conflicts)
    return Instance(7, ends, [generator.randint(-20, 60) for _ in ends], pairs, denominator=10)


def brute_force(instance, is_solution):
    subsets = itertools.combinations(range(len(instance.ends)), instance.vertices - 1)
    return min((instance.weight(edges) for edges in subsets if is_solution(edges)), default=None)


def task(problem, instance):
    return Task(problem, instance, clique_rows(instance.conflicts), 1)


@pytest.mark.parametrize("conflicts", [5, 40, 80])
def test_cliques_are_maximal_and_cover_exactly_the_conflicts(conflicts):
    pairs = set(random_instance(1, conflicts).conflicts)
    cliques = cover_with_cliques(pairs)
    assert {pair for clique in cliques for pair in itertools.combinations(clique, 2)} == pairs
    for clique, edge in itertools.product(cliques, range(14)):
        assert not all((min(edge, member), max(edge, member)) in pairs for member in clique)


def test_subtours_are_violated_and_none_is_missed_at_an_integer_point():
    generator = random.Random(2)
    instance = random_instance(2, 0)
    for _ in range(200):
        edges = generator.sample(range(14), 6)
        assert bool(violated_subtours(instance, [edge in edges for edge in range(14)])) != instance.is_stable_tree(
            edges
        )
        values = [generator.random() for _ in range(14)]
        for group in violated_subtours(instance, values):
            assert sum(x for x, ends in zip(values, instance.ends, strict=True) if group >= set(ends)) > len(group) - 1


def subsets(items):
    return [set(chosen) for size in range(1, len(items) + 1) for chosen in itertools.combinations(items, size)]


@pytest.mark.parametrize("conflicts", [5, 40, 70])
def test_every_maximal_clique_is_found_once(conflicts):
    pairs = set(random_instance(1, conflicts).conflicts)
    cliques = [group for group in subsets(range(14)) if pairs.issuperset(itertools.combinations(sorted(group), 2))]
    maximal = [sorted(group) for group in cliques if len(group) > 1 and not any(group < other for other in cliques)]
    assert sorted(maximal_cliques(pairs)) == sorted(maximal)


def test_no_subtour_is_missed_at_a_fractional_point():
    generator = random.Random(3)
    instance = random_instance(3, 0)
    trees = [edges for edges in itertools.combinations(range(14), 6) if instance.is_stable_tree(edges)]
    outcomes = set()
    for _ in range(300):
        mixed = [generator.choice(trees), generator.choice(trees), generator.sample(range(14), 6)]
        values = [sum(edge in edges for edges in mixed) / 3 for edge in range(14)]
        violated = any(
            sum(x for x, ends in zip(values, instance.ends, strict=True) if group >= set(ends)) > len(group) - 0.9
            for group in subsets(range(7))
        )
        rows = subtour_rows(instance, values)
        assert bool(rows) == violated
        outcomes.add(violated)
        for row in rows:
            assert not row.lower <= sum(values[edge] for edge in row.variables) <= row.upper
            assert all(row.lower <= len(set(tree) & set(row.variables)) <= row.upper for tree in trees)
    assert outcomes == {False, True}


@needs_peers
@pytest.mark.parametrize("peer", ["scip", "highs", *IN_ROUNDS])
def test_subtour_rows_keep_the_optimum(peer):
    # Two cheap triangles, whose cycles satisfy the degree rows.
    ends = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5), (2, 3), (0, 5)]
    plain = task("solve", Instance(6, ends, [1, 2, 3, 1, 2, 3, 50, 60], [(0, 6)]))
    prepared = with_subtours(plain, 60)
    assert prepared.subtours
    for given in (plain, prepared):
        answer = run_peer(peer, given, 60, patience=90)
        assert (answer.status, answer.upper_bound) == ("optimal", 58)


def test_the_summary_has_each_solvers_bound_and_tree(capsys):
    print_summary({"x": [Sitting("x", closed(1), {"scip": Answer("bounded", 2, 5), "highs": closed(3)})]})
    assert "| x | [7, 7] | [5, none] | [7, 7] |" in " ".join(capsys.readouterr().out.split())


@needs_peers
@pytest.mark.parametrize("peer", PEERS)
def test_peers_agree_with_brute_force(peer):
    instance = random_instance(0, 12)
    stable_set, tree = brute_force(instance, instance.is_stable_set), brute_force(instance, instance.is_stable_tree)
    assert stable_set < tree
    for problem, optimum in {"kstab": stable_set, "solve": tree}.items():
        answer = run_peer(peer, task(problem, instance), 60, patience=90)
        assert (answer.status, answer.lower_bound, answer.upper_bound) == ("optimal", optimum, optimum)
    assert run_peer(peer, task("solve", random_instance(1, 70)), 60, patience=90).status == "infeasible"


@needs_peers
@pytest.mark.parametrize("peer", TIGHT)
def test_the_peers_for_tight_instances_decide_whether_there_is_a_tree(peer):
    # Each vertex has a parent in one of the two triangles, but both edges between them are forbidden.
    ends = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5), (2, 3), (0, 5)]
    instances = [Instance(6, ends, [1] * 8, conflicts) for conflicts in ([(6, 6), (7, 7)], [(6, 6)])]
    for instance in [*instances, random_instance(0, 12), random_instance(1, 70)]:
        answer = run_peer(peer, task("solve", instance), 60, patience=90)
        if brute_force(instance, instance.is_stable_tree) is None:
            assert answer.status == "infeasible"
        else:
            assert answer.upper_bound is not None


@needs_peers
def test_an_overrunning_peer_is_killed_without_a_bound():
    generator = random.Random(1)
    ends = list(itertools.combinations(range(30), 2))
    conflicts = generator.sample(list(itertools.combinations(range(len(ends)), 2)), 9000)
    hard = Instance(30, ends, [generator.randint(1, 99) for _ in ends], conflicts)
    assert run_peer("highs", task("solve", hard), 600, patience=0) == Answer("killed", 0)


def test_a_bound_above_another_solvers_tree_is_an_error():
    cross_check("x", {"a": Answer("bounded", 1, 5, 9), "b": Answer("optimal", 1, 7, 7), "c": Answer("killed", 1)})
    for wrong in [Answer("bounded", 1, 8), Answer("infeasible", 1)]:
        with pytest.raises(BenchError, match="a claims"):
            cross_check("x", {"a": wrong, "b": Answer("optimal", 1, 7, 7)})


def closed(seconds):
    return Answer("optimal", seconds, 7, 7)


def test_a_resumed_sitting_includes_the_best_peer():
    earlier = [Sitting("x", closed(1), {"scip": closed(2), "highs": Answer("bounded", 2, 5)}, capped=["highs"])]
    assert peers_to_run(["scip", "highs"], earlier, None, cap=True) == []
    assert peers_to_run(["scip", "highs"], earlier, None, cap=False) == ["scip", "highs"]
    assert peers_to_run(["cpsat"], earlier, None, cap=True) == ["scip", "cpsat"]
    assert peers_to_run(["highs"], earlier, "best", cap=True) == ["scip"]


def test_ratios_come_from_one_sitting(capsys):
    history = {
        "x": [Sitting("x", closed(1), {"scip": closed(8), "highs": closed(9)}), Sitting("x", closed(0.1))],
        "y": [Sitting("y", closed(1), {"highs": closed(2)})],
        "quick": [Sitting("quick", closed(0.01), {"highs": closed(0.001)})],
    }
    assert [pair.ratio for pair in closed_pairs(history)] == [8, 2, 0.1]
    print_summary(history)
    summary = capsys.readouterr().out
    assert "geometric mean ratio: 4.00" in summary
    assert "4.196 s / 1.000 s" in summary
    assert "2.00 on y" in summary


@needs_peers
@pytest.mark.parametrize("problem", ["kstab", "solve"])
def test_a_sweep_resumes(problem, program, generate, tmp_path):
    output = tmp_path / "raw.jsonl"
    files = [generate(tmp_path / f"{seed}.gcc", seed=seed) for seed in (1, 2)]
    for chosen in (files[:1], files):
        options = ["--program", program, "--output", output, "--peers", "highs", "--threads", "1"]
        subprocess.run([sys.executable, "-m", "bench", "peers", problem, *chosen, *options], cwd=ROOT, check=True)
    rows = [json.loads(line) for line in output.read_text().splitlines()]
    assert [row["instance"] for row in rows] == ["1", "2"]
    assert all(row["ours"]["lower_bound"] == row["peers"]["highs"]["upper_bound"] for row in rows)
