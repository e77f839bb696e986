import dataclasses
import io
import json
import pickle
from decimal import Decimal
from pathlib import Path

import pytest

stabletree = pytest.importorskip("stabletree", reason="tests/packaging/run installs the package and runs these")
np = pytest.importorskip("numpy")
nx = pytest.importorskip("networkx")
pd = pytest.importorskip("pandas")

ROUTES = """id,source,target,weight,owner
canal,Mill,Farm,1,town
road,Mill,Farm,2,county
ridge,Farm,Quarry,4,town
ford,Quarry,Mill,9,private
"""


@pytest.fixture
def routes():
    return pd.read_csv(io.StringIO(ROUTES))


def solved(*arguments, **keywords):
    return stabletree.solve(stabletree.Instance.from_pandas(*arguments, **keywords))


@pytest.mark.parametrize(
    "conflicts",
    [
        pd.DataFrame({"Second": ["ridge"], " first": ["canal"], "why": ["flooding"]}),
        [("canal", "ridge")],
        [("canal", ("Quarry", "Farm"))],
    ],
)
def test_a_table_with_parallel_edges_comes_back_as_its_own_rows(routes, conflicts):
    result = solved(routes, conflicts)
    assert (result.status, result.upper_bound, result.nearest) == ("optimal", 6, None)
    assert (result.tree_edges, result.tree) == (["road", "ridge"], [("Mill", "Farm"), ("Farm", "Quarry")])
    assert result.to_pandas().equals(routes.loc[[1, 2]])
    assert result.to_networkx().edges["Farm", "Mill"] == {"id": "road", "weight": 2, "owner": "county"}


@pytest.mark.parametrize(
    "change",
    [
        lambda frame: frame.rename(columns=str.upper),
        lambda frame: frame.set_index("id"),
        lambda frame: frame.set_index(["source", "target"]),
        lambda frame: frame.set_axis([7, 7, 7, 7]),
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.astype(str),
        lambda frame: frame.astype("category"),
        lambda frame: frame.astype({"weight": "float32"}),
        lambda frame: frame.assign(weight=[Decimal(weight) for weight in frame.weight]),
    ],
)
def test_any_usual_frame_is_read(change, routes):
    result = solved(change(routes), [("canal", "ridge")])
    assert (result.tree_edges, result.upper_bound) == (["road", "ridge"], 6)
    assert (len(result.to_pandas()), nx.is_tree(result.to_networkx())) == (2, True)


def test_without_ids_conflicts_name_ends_or_index_labels(routes):
    edges = routes.drop(columns="id").loc[1:].rename(columns={"weight": "km"})
    by_ends = pd.DataFrame([("Farm", "Mill", "Farm", "Quarry")], columns=["source1", "target1", "source2", "target2"])
    for conflicts in (by_ends, pd.DataFrame({"first": [1], "second": [2]})):
        result = solved(edges, conflicts, weight="km")
        assert (result.upper_bound, result.tree_edges, list(result.to_pandas().index)) == (11, [0, 2], [1, 3])
    assert solved(edges, pd.DataFrame(), weight="km").upper_bound == 6


def test_later_changes_to_the_table_do_not_reach_the_instance(routes):
    instance = stabletree.Instance.from_pandas(routes)
    routes.loc[0, "owner"] = "nobody"
    assert list(stabletree.solve(instance).to_pandas().owner) == ["town", "town"]


@pytest.mark.parametrize(
    ("change", "conflicts", "message"),
    [
        (lambda frame: frame.drop(columns="weight"), None, "one column 'weight'"),
        (lambda frame: frame.drop(columns="id"), None, "both join 'Mill' and 'Farm', and parallel edges need ids"),
        (lambda frame: frame.assign(id="x"), None, "row 1, column 'id': 'x' is the id of an earlier"),
        (lambda frame: frame.assign(weight=[1, 2, None, 3]), None, "row 2, column 'weight'.*missing"),
        (lambda frame: frame.assign(weight=[1, "2,5", 4, 3]), None, "row 1, column 'weight': '2,5' is not a"),
        (lambda frame: frame.assign(target=["a", "b", "c", None]), None, "row 3, column 'target'"),
        (lambda frame: frame[:0], None, "no rows"),
        (lambda frame: frame.to_dict(), None, "must be a pandas.DataFrame"),
        (lambda frame: frame, [("canal", "tunnel")], "'tunnel' is not an edge"),
        (lambda frame: frame, [("ridge", ("Mill", "Farm"))], "several edges join"),
        (lambda frame: frame, pd.DataFrame({"a": ["road"], "b": ["ford"]}), "conflicts must have the columns"),
    ],
)
def test_a_fault_in_a_table_is_named(change, conflicts, message, routes):
    with pytest.raises((stabletree.Error, TypeError), match=message):
        stabletree.Instance.from_pandas(change(routes), conflicts)


def test_a_multigraph_comes_back_with_its_keys_and_attributes(routes):
    graph = nx.from_pandas_edgelist(routes, edge_attr=["weight", "owner"], edge_key="id", create_using=nx.MultiGraph)
    graph.nodes["Mill"]["height"] = 12
    instance = stabletree.Instance.from_networkx(graph, [(("Farm", "Mill", "canal"), ("Quarry", "Farm"))])
    result = stabletree.solve(instance)
    assert result.tree_edges == [("Mill", "Farm", "road"), ("Farm", "Quarry", "ridge")]
    assert nx.utils.graphs_equal(result.to_networkx(), graph.edge_subgraph(result.tree_edges).copy())
    assert result.to_pandas().to_numpy().tolist() == [
        ["Mill", "Farm", "road", 2, "county"],
        ["Farm", "Quarry", "ridge", 4, "town"],
    ]
    assert stabletree.bound(instance, "mst", initial_solution=result.tree_edges).upper_bound == 6


def test_a_tree_from_arrays_has_positions_and_survives_pickling():
    instance = stabletree.Instance([(0, 1), (1, 2), (0, 2)], [1, 2, 4.5], [(0, 1)])
    result = pickle.loads(pickle.dumps(stabletree.solve(instance, initial_solution=[1, 2])))
    assert (result.tree_edges, instance.edge_ids) == ([0, 2], None)
    assert list(result.to_networkx().edges(data="weight")) == [(0, 1, 1), (0, 2, 4.5)]
    assert result.to_pandas().to_dict("index")[2] == {"source": 0, "target": 2, "weight": 4.5}
    assert json.loads(json.dumps(dataclasses.asdict(result), default=np.ndarray.tolist))["tree_edges"] == [0, 2]


def test_the_smallest_trees_and_none():
    alone = stabletree.solve(stabletree.Instance([], []))
    assert (list(alone.to_networkx()), len(alone.to_pandas())) == ([0], 0)
    apart = stabletree.solve(stabletree.Instance([], [], vertices=2))
    assert (apart.tree_edges, apart.nearest) == (None, None)
    with pytest.raises(stabletree.Error, match="no tree"):
        apart.to_pandas()


def test_csv_files_keep_their_names():
    cases = Path(__file__).parents[1] / "cases"
    result = stabletree.solve(stabletree.read(cases / "sites.csv", conflicts=cases / "sites-conflicts.csv"))
    assert (result.upper_bound, result.tree_edges) == (6, ["road", "ridge"])
    assert list(result.to_pandas().id) == result.tree_edges
    assert len(stabletree.read(cases / "sites.csv").conflicts) == 0


def test_an_explanation_and_the_nearest_tree_name_their_conflicts():
    cases = Path(__file__).parents[1] / "cases"
    instance = stabletree.read(cases / "three-islands.csv", conflicts=cases / "three-islands-conflicts.csv")
    assert stabletree.solve(instance).explanation is None
    result = pickle.loads(pickle.dumps(stabletree.solve(instance, explain=True)))
    assert result.explanation.minimal
    assert result.explanation.conflicts == [("cd", "gh"), ("cd", "gi"), ("be", "gh"), ("be", "gi")]
    assert result.explanation.ends[0] == (("C", "D"), ("G", "A"))
    assert len(result.nearest.violated) == result.nearest.conflicts > 0
    assert all(set(pair) <= set(result.nearest.tree_edges) for pair in result.nearest.violated)
