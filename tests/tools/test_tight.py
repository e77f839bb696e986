"""Tight instances and ties, and what a user is told when there is no tree."""

import csv
import itertools
import json
import random
import subprocess
from pathlib import Path

import pytest

CASES = Path(__file__).resolve().parent.parent / "cases"
ISLANDS = [CASES / "three-islands.csv", "--conflicts", CASES / "three-islands-conflicts.csv"]
BRIEF = ["--threads", 1, "--work-limit", 1_000_000]


@pytest.mark.parametrize(
    ("name", "optimum"), [("farm38", None), ("farm50", None), ("channels-infeasible", None), ("channels-spare", 68)]
)
def test_a_tight_instance_closes_with_little_work_and_its_certificate_checks(
    program, run_json, tmp_path, name, optimum
):
    file, proof = CASES / f"{name}.gcc", tmp_path / "proof"
    result = run_json("solve", file, *BRIEF, "--certificate", proof)
    assert (result["status"], result["upper_bound"]) == ("optimal" if optimum else "infeasible", optimum)
    assert result["explanation"] is None
    subprocess.run([program, "check", file, "--certificate", proof], check=True)


def test_cuts_leaves_no_large_clique_violated(run_json):
    assert run_json("bound", CASES / "channels-infeasible.gcc", "--method", "cuts")["status"] == "infeasible"
    assert run_json("bound", CASES / "channels-spare.gcc", "--method", "cuts")["lower_bound"] == 68


def write_instance(path, edges, conflicts):
    lines = [max(v for _, v, _ in edges) + 1, len(edges), len(conflicts)]
    lines += [f"{u} {v} {weight}" for u, v, weight in edges]
    lines += [f"{edges[a][0]} {edges[a][1]} {edges[b][0]} {edges[b][1]}" for a, b in conflicts]
    path.write_text("\n".join(map(str, lines)))
    return path


def test_a_long_part_without_conflicts_costs_little_work(run_json, tmp_path):
    generator = random.Random(1)
    head = [(u, v, generator.randint(1, 99)) for u, v in itertools.combinations(range(16), 2)]
    conflicts = generator.sample(list(itertools.combinations(range(15, len(head)), 2)), 600)
    ladder = [(v, v + 2, 1) for v in range(15, 4013)] + [(v, v + 1, 1) for v in range(15, 4014, 2)]
    alone = run_json("solve", write_instance(tmp_path / "head.gcc", head, conflicts))
    whole = run_json("solve", write_instance(tmp_path / "whole.gcc", head + ladder, conflicts), *BRIEF)
    assert (whole["status"], whole["upper_bound"]) == ("optimal", alone["upper_bound"] + 3999)


@pytest.mark.parametrize("flags", [[], ["--disable", "presolve"]])
def test_rounded_weights_without_conflicts_close(run_json, tmp_path, flags):
    generator = random.Random(1)
    edges = [(u, v, f"0.{generator.randrange(10**18, 10**19)}") for u, v in itertools.combinations(range(30), 2)]
    result = run_json("bound", write_instance(tmp_path / "ties.gcc", edges, []), *BRIEF, *flags)
    assert result["status"] == "optimal"


def test_one_large_clique_costs_little_work(run_json, tmp_path):
    generator = random.Random(1)
    chords = generator.sample([(u, v) for u, v in itertools.combinations(range(250), 2) if v > u + 1], 500)
    edges = [(u, v, 1 + i % 99) for i, (u, v) in enumerate(chords)] + [(v, v + 1, 1000) for v in range(249)]
    file = write_instance(tmp_path / "clique.gcc", edges, list(itertools.combinations(range(500), 2)))
    result = run_json("solve", file, *BRIEF)
    assert (result["status"], result["upper_bound"]) == ("optimal", 248_001)


def test_every_output_explains_with_the_users_names(program, run_json):
    result = run_json("solve", *ISLANDS, "--explain")
    assert result["explanation"]["minimal"]
    assert sorted(result["explanation"]["conflicts"]) == [["be", "gh"], ["be", "gi"], ["cd", "gh"], ["cd", "gi"]]
    text = subprocess.check_output([program, "solve", *ISLANDS, "--explain", "--quiet"], text=True)
    assert "cd: C - D  with  gh: G - A" in text
    page = subprocess.check_output([program, "report", "-"], input=json.dumps(result), text=True)
    assert "these 4 conflicts alone leave no tree" in page
    assert "gi: G - B" in page


def test_the_farms_explanation_is_minimal_and_its_nearest_tree_names_its_conflicts(run_json, tmp_path):
    def status_with(conflicts):
        (tmp_path / "c.csv").write_text("first,second\n" + "".join(f"{a},{b}\n" for a, b in conflicts))
        return run_json("solve", CASES / "farm-edges.csv", "--conflicts", tmp_path / "c.csv", "--gap", 1)["status"]

    given = CASES / "farm-infeasible.csv"
    result = run_json("solve", CASES / "farm-edges.csv", "--conflicts", given, "--explain")
    pairs = {frozenset(row[:2]) for row in csv.reader(given.read_text().splitlines())}
    nearest, conflicts = result["nearest"], result["explanation"]["conflicts"]
    assert set(map(frozenset, nearest["violated"])) == {pair for pair in pairs if pair <= set(nearest["tree_edges"])}
    assert result["explanation"]["minimal"]
    assert status_with(conflicts) == "infeasible"
    for left_out in conflicts[:: 1 + len(conflicts) // 20]:
        assert status_with([pair for pair in conflicts if pair != left_out]) != "infeasible"


def propagates_to_a_conflict(clauses, true):
    while True:
        rests = [[x for x in clause if -x not in true] for clause in clauses if true.isdisjoint(clause)]
        units = {rest[0] for rest in rests if len(rest) == 1}
        if [] in rests or any(-x in units for x in units):
            return True
        if not units:
            return False
        true |= units


def test_a_refutation_is_written_as_dimacs_and_drat(program, generate, tmp_path):
    formula, proof = tmp_path / "f.cnf", tmp_path / "f.drat"
    outputs = ["--output", formula, "--proof-out", proof]
    feasible = subprocess.run([program, "convert", generate(tmp_path / "g.gcc"), *outputs], check=False)
    assert (feasible.returncode, formula.exists(), proof.exists()) == (2, False, False)

    subprocess.run([program, "convert", *ISLANDS, *outputs], check=True)
    header, *rows = (line.split() for line in formula.read_text().splitlines() if line[0] != "c")
    clauses = [set(map(int, row[:-1])) for row in rows]
    assert header == ["p", "cnf", "30", str(len(clauses))]
    assert not propagates_to_a_conflict(clauses, set())
    for row in map(str.split, proof.read_text().splitlines()):
        if row[0] != "d":
            clauses.append(set(map(int, row[:-1])))
            assert propagates_to_a_conflict(clauses[:-1], {-x for x in clauses[-1]})
    assert clauses[-1] == set()


def test_a_large_instance_is_refuted_in_a_region(program, run_json, tmp_path):
    generator = random.Random(1)
    edges = [(v, v + step, generator.randint(1, 99)) for v in range(6000) for step in (1, 2, 3)]
    conflicts = [(i, i + 1) for i in range(1, len(edges), 3)]
    # Each of two more vertices has two edges, and those of the one exclude those of the other.
    conflicts += itertools.product(range(len(edges), len(edges) + 2), range(len(edges) + 2, len(edges) + 4))
    edges += [(100, 6003, 5), (101, 6003, 5), (102, 6004, 5), (103, 6004, 5)]
    file, proof = write_instance(tmp_path / "large.gcc", edges, conflicts), tmp_path / "proof"
    result = run_json("solve", file, *BRIEF, "--disable", "presolve,cuts", "--certificate", proof)
    assert result["status"] == "infeasible"
    assert "sat" not in [phase["name"] for phase in result["stats"]["phases"]]
    subprocess.run([program, "check", file, "--certificate", proof], check=True)
