"""A program written against releases 33e552b and 773c6fe, which uses each of their public names."""

import networkx as nx
import pandas as pd
import pytest

stabletree = pytest.importorskip("stabletree")

TRIANGLE = stabletree.Instance([(0, 1), (1, 2), (0, 2)], [1, 2, 4], [(0, 1)], vertices=3, name="triangle")
LIMITS = {"time_limit": 60, "work_limit": 10**9, "memory_limit": 100, "threads": 1, "seed": 1}


def test_instances(tmp_path):
    (tmp_path / "a.gcc").write_text("3\n3\n1\n0 1 1\n1 2 2\n0 2 4\n0 1 1 2\n")
    graph = nx.Graph([(0, 1, {"w": 1}), (1, 2, {"w": 2}), (0, 2, {"w": 4})])
    drawn = stabletree.Instance.from_networkx(graph, [((0, 1), (1, 2))], weight="w")
    for instance in (TRIANGLE, stabletree.read(tmp_path / "a.gcc"), drawn):
        assert (instance.vertices, list(instance.labels), sorted(instance.weights)) == (3, [0, 1, 2], [1, 2, 4])
        assert (instance.edges.shape, instance.conflicts.shape, type(instance.name)) == ((3, 2), (1, 2), str)
    with pytest.raises(stabletree.Error):
        stabletree.read(tmp_path / "absent.gcc")


def test_solve(tmp_path):
    seen = []
    options = {"gap": 0, "presolve": True, "multipliers": [0, 0, 0], "initial_solution": [(1, 2), (0, 2)]}
    paths = {"certificate": tmp_path / "proof", "checkpoint": tmp_path / "saved"}
    result = stabletree.solve(TRIANGLE, progress=seen.append, **LIMITS, **options, **paths)
    assert isinstance(result, stabletree.Result)
    assert (result.schema, result.version, result.method) == (1, stabletree.__version__, "solve")
    assert result.instance == stabletree.InstanceSummary(name="triangle", vertices=3, edges=3, conflicts=1)
    assert (result.status, result.stop, result.tree, result.threads) == ("optimal", "converged", [(0, 1), (0, 2)], 1)
    assert (result.lower_bound, result.upper_bound, result.gap, len(result.multipliers)) == (5, 5, 0, 3)
    assert result.dual_value > 4
    assert result.seconds >= seen[-1].seconds
    assert result.stats["phases"][0].keys() >= {"name", "seconds", "bound_gain", "trees"}
    assert isinstance(seen[-1], stabletree.Progress)
    assert (seen[-1].upper_bound, seen[-1].edge, seen[-1].step, type(seen[-1].phase)) == (5, None, None, str)
    assert (seen[-1].dual_value, seen[-1].work <= result.stats["work"]) == (result.dual_value, True)


@pytest.mark.parametrize("method", ["auto", "mst", "kstab", "lp", "cuts", "ascent", "decomposition", "sdp"])
@pytest.mark.parametrize(("step", "select"), [("midpoint", "best"), ("breakpoint", "first")])
def test_bound(method, step, select):
    assert 3 <= stabletree.bound(TRIANGLE, method, step=step, select=select).lower_bound <= 5


def test_tables_and_trees_by_name(tmp_path):
    edges = pd.DataFrame({"id": ["x", "y", "z"], "source": [*"aba"], "target": [*"bcc"], "weight": [1, 2, 4]})
    conflicts = pd.DataFrame({"first": ["x"], "second": ["y"]})
    edges.to_csv(tmp_path / "e.csv", index=False)
    conflicts.to_csv(tmp_path / "c.csv", index=False)
    columns = {name: name for name in ("source", "target", "weight", "id")}
    framed = stabletree.Instance.from_pandas(edges, conflicts, **columns)
    for instance in (framed, stabletree.read(tmp_path / "e.csv", conflicts=tmp_path / "c.csv")):
        result = stabletree.solve(instance, initial_solution=["y", "z"])
        assert (list(instance.edge_ids), result.tree_edges, result.notes) == ([*"xyz"], ["x", "z"], [])
        assert (len(result.to_pandas()), result.to_networkx().number_of_edges(), result.nearest) == (2, 2, None)
        assert "busy_cores" in result.stats["phases"][0]


def test_joint_steps_and_the_nearest_tree():
    assert "joint" in stabletree.bound(TRIANGLE, "ascent", step="joint").options
    nearest = stabletree.solve(stabletree.Instance([(0, 1), (1, 2)], [1, 2], [(0, 1)])).nearest
    assert isinstance(nearest, stabletree.NearTree)
    assert (nearest.conflicts, nearest.weight, nearest.tree, nearest.tree_edges) == (1, 3, [(0, 1), (1, 2)], [0, 1])
    assert (len(nearest.to_pandas()), nearest.to_networkx().number_of_edges()) == (2, 2)


def test_stable_set():
    found = stabletree.cheapest_stable_set([1, 2, 4, 0], [(0, 1)], 2, forced_in=[1], forced_out=[3], **LIMITS)
    assert found == stabletree.StableSetResult("optimal", "converged", 6, 6, [1, 2])
