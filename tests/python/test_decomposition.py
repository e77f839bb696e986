import math
import os
import signal
import threading
from pathlib import Path

import pytest

stabletree = pytest.importorskip("stabletree", reason="tests/packaging/run installs the package and runs these")

HARD = Path(__file__).parents[1] / "released/773c6fe/hard.gcc"


@pytest.fixture
def triangle():
    return stabletree.Instance([(0, 1), (1, 2), (0, 2)], [1, 2, 4], [(0, 1)])


def test_a_point_and_its_directions(triangle):
    decomposition = stabletree.Decomposition(triangle)
    point = decomposition.evaluate([0.25, 0, 1])
    assert point == stabletree.Point(0.75 + 2 + 1, True, [0, 1], [1, 2])
    assert decomposition.directions() == [
        stabletree.Direction(edge=0, delta=0.25, partial=2.25, exact=True),
        stabletree.Direction(edge=2, delta=math.inf, partial=1, exact=True),
    ]
    assert stabletree.Decomposition(triangle, forbidden=[(0, 1)]).evaluate([0, 0, 0]).value == 6
    with pytest.raises(stabletree.Error, match="for each"):
        decomposition.evaluate([0])


def test_limits_and_ctrl_c_leave_it_usable(generate, tmp_path):
    instance = stabletree.read(generate(tmp_path / "large.gcc", 100, 1000, 30_000))
    decomposition = stabletree.Decomposition(instance, work_limit=1000)
    early = decomposition.evaluate(instance.weights)
    assert not early.exact
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background job ignores it.
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        decomposition.evaluate(instance.weights, time_limit=60, work_limit=10**12)
    signal.signal(signal.SIGINT, before)
    assert decomposition.evaluate(instance.weights).value > early.value


def test_restrictions_reach_the_result_and_the_verdict(triangle, tmp_path):
    proof = tmp_path / "proof"
    assert stabletree.solve(triangle, required=[(2, 1)], cutoff=6.5, certificate=proof).tree_edges == [1, 2]
    assert stabletree.check(triangle, proof) == stabletree.Verdict(True, None, "optimal", 6, 6, [1], [], 6.5)
    result = stabletree.bound(triangle, "lp", forbidden=[0], cutoff=6)
    assert (result.status, result.lower_bound, result.tree) == ("bounded", 6, None)
    verdict = stabletree.check(stabletree.read(HARD), proof)
    assert not verdict
    assert "another instance" in verdict.fault


def test_check_judges_a_tree(triangle):
    assert stabletree.check(triangle, solution=[0, (2, 0)]).upper_bound == 5
    assert "conflicts with" in stabletree.check(triangle, solution=[0, 1]).fault


@pytest.mark.parametrize("name", ["edges", "weights", "conflicts"])
def test_an_instances_arrays_are_read_only(name, triangle):
    with pytest.raises(ValueError, match="read-only"):
        getattr(triangle, name)[0] = 0
