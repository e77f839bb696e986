import dataclasses
import itertools
import os
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

stabletree = pytest.importorskip("stabletree", reason="tests/packaging/run installs the package and runs these")
np = pytest.importorskip("numpy")
nx = pytest.importorskip("networkx")

TRIANGLE = [(0, 1), (1, 2), (0, 2)]
SHARED_FIELDS = [
    "schema",
    "version",
    "method",
    "status",
    "stop",
    "dual_value",
    "lower_bound",
    "upper_bound",
    "gap",
    "threads",
]


@pytest.fixture(scope="module")
def triangle():
    return stabletree.Instance(TRIANGLE, [1, 2, 4], [(0, 1)])


@pytest.fixture(scope="module")
def endless(generate, tmp_path_factory):
    """No solver closes it in any time."""
    return generate(tmp_path_factory.mktemp("endless") / "endless.gcc", 300, 4000, 60000)


def assert_agree(result, wanted):
    assert {name: getattr(result, name) for name in SHARED_FIELDS} == {name: wanted[name] for name in SHARED_FIELDS}
    assert (result.tree and [list(edge) for edge in result.tree]) == wanted["tree"]
    assert dataclasses.asdict(result.instance) == wanted["instance"]
    assert dataclasses.asdict(result.machine) == wanted["machine"]
    assert result.stats.keys() == wanted["stats"].keys() - {"history"}
    assert all(hasattr(result, name) for name in wanted)


@pytest.mark.parametrize("method", ["auto", "mst", "kstab", "lp", "cuts", "ascent", "decomposition", "sdp"])
def test_bound_agrees_with_the_command_line(method, generate, run_json, tmp_path):
    file = generate(tmp_path / "a.gcc", 12, 36, 60)
    result = stabletree.bound(stabletree.read(file), method=method, threads=1, seed=3)
    assert_agree(result, run_json("bound", file, "--method", method, "--threads", 1, "--seed", 3))


def test_solve_agrees_with_the_command_line(generate, run_json, tmp_path):
    file = generate(tmp_path / "a.gcc", 12, 36, 60)
    result = stabletree.solve(stabletree.read(file), threads=1)
    assert result.status == "optimal"
    assert_agree(result, run_json("solve", file, "--threads", 1))


@pytest.mark.parametrize("weights", [[0.1, 0.2, 0.7], [1 / 3, -2 / 3, 1e3 / 7], [1e-7, 2.5e6, -0.0], [3, -1, 2]])
def test_a_float_means_what_it_would_in_a_file(weights, run_json, tmp_path):
    lines = "".join(f"{u} {v} {weight!r}\n" for (u, v), weight in zip(TRIANGLE, weights, strict=True))
    (tmp_path / "t.gcc").write_text(f"3\n3\n1\n{lines}0 1 1 2\n")
    instance = stabletree.Instance(np.array(TRIANGLE), np.array(weights), [(0, 1), (1, 0)], name="t")
    assert_agree(stabletree.solve(instance, threads=1), run_json("solve", tmp_path / "t.gcc", "--threads", 1))


def test_arrays_of_any_type_and_layout_come_back():
    edges = np.array(TRIANGLE, dtype=np.int8).T.copy().T
    instance = stabletree.Instance(edges, np.array([0.1, 9, 0.2, 9, 0.7], dtype=np.float32)[::2], [(2, 0)])
    assert instance.edges.tolist() == edges.tolist()
    assert instance.weights.tolist() == [0.1, 0.2, 0.7]
    assert instance.conflicts.tolist() == [[0, 2]]


def test_the_smallest_graphs():
    assert stabletree.solve(stabletree.Instance([], [])).tree == []
    result = stabletree.solve(stabletree.Instance([], [], vertices=2))
    assert (result.status, result.lower_bound, result.tree) == ("infeasible", None, None)


def test_a_tree_uses_the_files_vertex_numbers(tmp_path):
    (tmp_path / "t.gcc").write_text("3\n2\n0\n1 2 5\n2 3 5\n")
    assert stabletree.solve(stabletree.read(tmp_path / "t.gcc")).tree == [(1, 2), (2, 3)]


def test_networkx_labels_are_kept():
    a, b, c = "Lyon", (4, 2), frozenset({7})
    graph = nx.Graph([(a, b, {"km": 1}), (b, c, {"km": 2.5}), (a, c, {"km": 4})])
    instance = stabletree.Instance.from_networkx(graph, [((b, a), (b, c))], weight="km")
    result = stabletree.solve(instance, initial_solution=[(c, b), (a, c)])
    assert result.upper_bound == 5
    assert set(map(frozenset, result.tree)) == {frozenset({a, b}), frozenset({a, c})}


def test_multipliers_restart_a_run(generate, tmp_path):
    instance = stabletree.read(generate(tmp_path / "a.gcc", 12, 36, 60))
    first = stabletree.bound(instance, "decomposition")
    assert stabletree.bound(instance, "ascent", multipliers=first.multipliers).lower_bound == first.lower_bound


def test_the_program_takes_over_a_certificate_and_a_checkpoint(generate, program, run_json, tmp_path):
    file, proof, saved = generate(tmp_path / "a.gcc", 12, 36, 60), tmp_path / "proof", tmp_path / "saved"
    result = stabletree.solve(stabletree.read(file), certificate=proof, checkpoint=str(saved))
    assert b"valid" in subprocess.check_output([program, "check", file, "--certificate", proof])
    assert run_json("solve", file, "--checkpoint", saved, "--work-limit", 0)["lower_bound"] == result.upper_bound


def test_the_oracle_agrees_with_brute_force():
    generator = np.random.default_rng(1)
    for _ in range(50):
        costs, conflicts = (
            generator.integers(-9, 10, 9),
            generator.permutation(list(itertools.combinations(range(9), 2)))[:9].tolist(),
        )
        stable = [
            chosen
            for chosen in itertools.combinations(range(9), 4)
            if 0 in chosen and 1 not in chosen and not any(a in chosen and b in chosen for a, b in conflicts)
        ]
        found = stabletree.cheapest_stable_set(costs, conflicts, 4, forced_in=[0], forced_out=[1], threads=1)
        assert found.cost == found.lower_bound == min((costs[list(chosen)].sum() for chosen in stable), default=None)
        assert tuple(sorted(found.members)) in stable if stable else found.status == "infeasible"


def test_progress_is_reported_and_may_be_kept(triangle):
    seen = []
    result = stabletree.solve(triangle, progress=seen.append)
    assert seen[-1].upper_bound == result.upper_bound == 5
    assert {progress.phase for progress in seen} <= {phase["name"] for phase in result.stats["phases"]}
    assert "upper_bound=5" in repr(seen[-1])


@pytest.mark.parametrize("answer", [True, np.True_, 1, "stop", [0]], ids=repr)
def test_any_true_value_from_a_callback_stops_a_run(answer, endless):
    assert stabletree.solve(stabletree.read(endless), progress=lambda _: answer).stop == "interrupted"


@pytest.mark.parametrize("answer", [None, False, np.False_, 0, ""], ids=repr)
def test_a_false_value_does_not(answer, endless):
    assert stabletree.solve(stabletree.read(endless), progress=lambda _: answer, work_limit=1000).stop == "work_limit"


def test_a_value_with_no_truth_is_an_error(triangle):
    with pytest.raises(ValueError, match="ambiguous"):
        stabletree.solve(triangle, progress=lambda _: np.ones(2))


def test_an_exception_in_a_callback_reaches_the_caller(endless):
    with pytest.raises(ZeroDivisionError):
        stabletree.solve(stabletree.read(endless), progress=lambda _: 1 / 0)


def test_other_threads_run_meanwhile(endless):
    instance = stabletree.read(endless)
    results = []
    run = threading.Thread(target=lambda: results.append(stabletree.solve(instance, time_limit=1, threads=1)))
    run.start()
    turns = 0
    while run.is_alive():
        turns += 1
        run.join(0.001)
    assert results[0].stop == "time_limit"
    assert turns > 20  # With the GIL held there would be two or three.


def test_ctrl_c_ends_a_run(endless):
    code = (
        "import signal, sys, stabletree as s;"
        "signal.signal(signal.SIGINT, signal.default_int_handler);"  # a background job inherits it as ignored
        "s.solve(s.read(sys.argv[1]), progress=lambda _: print(flush=True))"
    )
    with subprocess.Popen([sys.executable, "-c", code, endless], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        try:
            run.stdout.readline()
            os.kill(run.pid, signal.SIGINT)
            assert b"KeyboardInterrupt" in run.communicate(timeout=60)[1]
        finally:
            run.kill()


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("method", "best"), ("method", 3), ("step", "far"), ("select", None), ("presolve", "yes"), ("thread", 1)],
        *[("time_limit", -1), ("time_limit", "1"), ("time_limit", float("nan")), ("gap", -0.1), ("work_limit", 1.5)],
        *[("threads", -1), ("threads", 10**6), ("seed", 2**64), ("memory_limit", []), ("progress", 1)],
        *[("certificate", 1), ("checkpoint", []), ("multipliers", [1]), ("multipliers", [1, 2, float("inf")])],
        *[("initial_solution", [(0, 9)]), ("initial_solution", 4), ("initial_solution", [(0, 1), (1, 2)])],
    ],
)
def test_a_wrong_option_is_named(name, value, triangle):
    with pytest.raises((stabletree.Error, TypeError), match=name):
        stabletree.bound(triangle, **{name: value})


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("edges", [0, 1, 2]), ("edges", [(0, 1), (1, 0), (0, 2)]), ("edges", [(0, -1)]), ("edges", [(0.5, 1)])],
        *[("edges", [(0, 1), (2,)]), ("weights", [1, 2]), ("weights", [1, 2, float("nan")]), ("weights", "abc")],
        *[("weights", [1, 2, float("inf")]), ("conflicts", [(0, 3)]), ("conflicts", None)],
        *[("vertices", 0), ("name", 1)],
    ],
)
def test_a_wrong_part_of_an_instance_is_named(name, value):
    with pytest.raises((stabletree.Error, TypeError), match=name):
        stabletree.Instance(**{"edges": TRIANGLE, "weights": [1, 2, 4], name: value})


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("instance", lambda: stabletree.solve("file.gcc")),
        ("path", lambda: stabletree.read(3)),
        ("absent.gcc", lambda: stabletree.read("absent.gcc")),
        ("graph", lambda: stabletree.Instance.from_networkx(nx.DiGraph([(0, 1)]))),
        ("weight", lambda: stabletree.Instance.from_networkx(nx.path_graph(3))),
        ("conflicts", lambda: stabletree.Instance.from_networkx(nx.Graph([(0, 1, {"weight": 1})]), [((0, 1), (1, 2))])),
        ("0 is not an edge", lambda: stabletree.Instance.from_networkx(nx.Graph([(0, 1, {"weight": 1})]), [(0, 0)])),
        ("costs", lambda: stabletree.cheapest_stable_set([0.5], [], 1)),
        ("size", lambda: stabletree.cheapest_stable_set([1], [], -1)),
        ("forced_in", lambda: stabletree.cheapest_stable_set([1], [], 1, forced_in=[1])),
        ("gap", lambda: stabletree.cheapest_stable_set([1], [], 1, gap=0.1)),
    ],
)
def test_other_wrong_arguments_are_named(name, call):
    with pytest.raises((stabletree.Error, TypeError), match=name):
        call()


@pytest.mark.parametrize("page", ["python.md", "decomposition.md"])
def test_the_manuals_examples_run(page):
    root = Path(__file__).parents[2]
    examples = re.findall(r"```python\n(.*?)```", (root / "docs" / page).read_text(), re.DOTALL)
    assert examples
    subprocess.run([sys.executable, "-c", "\n".join(examples)], cwd=root, check=True)


def test_a_deterministic_run_repeats_and_techniques_can_be_disabled():
    instance = stabletree.read(Path(__file__).parents[1] / "released/773c6fe/hard.gcc")
    options = {"deterministic": True, "workers": 8, "work_limit": 100_000}
    one, two = (stabletree.solve(instance, threads=threads, **options) for threads in (1, 2))
    assert (one.dual_value, one.tree, one.stats["work"]) == (two.dual_value, two.tree, two.stats["work"])
    for names in (["search", "sdp"], "search, sdp"):
        assert "nodes" not in stabletree.solve(instance, disable=names, **options).stats
    with pytest.raises(stabletree.Error, match="magic"):
        stabletree.solve(instance, disable=["magic"])
    with pytest.raises(TypeError, match="disable"):
        stabletree.solve(instance, disable=[1])
