"""--require, --forbid and --cutoff, and the note on multipliers."""

import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
VILLAGES = [ROOT / "instances/villages.csv", "--conflicts", ROOT / "instances/villages-conflicts.csv"]


@pytest.fixture
def listed(tmp_path):
    def write(text):
        path = tmp_path / f"list{len(list(tmp_path.iterdir()))}.txt"
        path.write_text(text)
        return path

    return write


def test_lists_add_up_and_the_verdict_states_them(program, run_json, listed, tmp_path):
    options = ["--forbid", listed("lane\n"), "--forbid", listed('["forest"]'), "--require", listed("Elm - Fox Hill\n")]
    result = run_json(
        "solve", *VILLAGES, *options, "--require", listed(""), "--cutoff", 99, "--certificate", tmp_path / "proof"
    )
    assert {"lane", "forest", "orchard"} & set(result["tree_edges"]) == {"orchard"}
    assert result["notes"][0].endswith("lists no edge.")
    verdict = subprocess.check_output([program, "check", *VILLAGES, "--certificate", tmp_path / "proof"], text=True)
    assert verdict.startswith(f"valid: optimal, with weight {result['upper_bound']}, given the required")
    assert verdict.endswith("required edges: 'orchard'\nforbidden edges: 'lane', 'forest'\ncutoff: 99\n")


def test_more_edges_can_be_forbidden_than_a_tree_has(run_json, generate, listed, tmp_path):
    instance = generate(tmp_path / "g.gcc", 8, 28, 20)
    tree = {frozenset(edge) for edge in run_json("solve", instance, "--forbid", listed("0 1\n0 2\n0 3\n"))["tree"]}
    others = [(u, v) for u in range(8) for v in range(u) if {u, v} not in tree]
    result = run_json("bound", instance, "--method", "mst", "--forbid", listed(str(others)))
    assert (result["status"], {frozenset(edge) for edge in result["tree"]}) == ("optimal", tree)


def test_an_unknown_edge_is_an_error(program, listed):
    line = [program, "solve", *VILLAGES, "--forbid", listed("lane\ntunnel\n")]
    done = subprocess.run(line, capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert ":2: 'tunnel'" in done.stderr


def test_the_note_on_multipliers_comes_only_with_them(run_json, tmp_path):
    command = ["solve", ROOT / "tests/released/773c6fe/hard.gcc", "--work-limit", 300_000]
    assert run_json(*command)["notes"] == []
    assert run_json(*command, "--multipliers-out", tmp_path / "out")["notes"][0].startswith("The multipliers")
