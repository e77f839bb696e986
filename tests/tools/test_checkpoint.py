"""Kills runs, and resumes them. For the long version: pytest tests/tools/test_checkpoint.py --kills 100"""

import json
import os
import random
import shutil
import signal
import struct
import subprocess
import time
import zlib

import pytest

HEADER = struct.Struct("<22sIQqBBBI")


@pytest.fixture(scope="module")
def instance(tmp_path_factory, generate):
    return generate(tmp_path_factory.mktemp("instance") / "i.gcc", vertices=50, edges=245, conflicts=2000)


@pytest.fixture(scope="module")
def whole(instance, run_json):
    result = run_json("solve", instance, "--threads", 1)
    assert result["status"] == "optimal"
    return result


@pytest.fixture
def saved(tmp_path):
    return tmp_path / "saved"


def saved_bound(saved, instance):
    """In the instance's weights, read as docs/checkpoints.md says."""
    data = saved.read_bytes()
    assert zlib.crc32(data[:-4]) == int.from_bytes(data[-4:], "little")
    unit = HEADER.unpack_from(data)[3]
    lines = [line.split() for line in instance.read_text().splitlines() if not line.startswith("#")]
    edges = [line for line in lines if len(line) == 3]
    vertices = {end for edge in edges for end in edge[:2]}
    least = min(int(edge[2]) for edge in edges)  # the step between so many random weights is 1
    return struct.unpack_from("<q", data, HEADER.size)[0] / unit + least * (len(vertices) - 1)


def peek(run_json, instance, saved):
    """Where a resumed run starts. It works on a copy."""
    copy = shutil.copy(saved, saved.with_suffix(".copy"))
    return run_json("solve", instance, "--checkpoint", copy, "--work-limit", 0)


def wait_for_nodes(process, run_json, instance, saved):
    while not (saved.exists() and peek(run_json, instance, saved)["stats"].get("resumed_nodes")):
        assert process.poll() is None, "the run ended before it saved a node"
        time.sleep(0.02)


def test_resumes_after_kills_at_random_moments(program, instance, whole, run_json, saved, pytestconfig):
    draw = random.Random(1)
    kills = with_nodes = floor = 0
    finished = False
    proof = saved.with_name("proof")
    while not (finished and with_nodes):
        more = kills < pytestconfig.getoption("kills") or not with_nodes
        assert kills < pytestconfig.getoption("kills") + 50, "no kill ever found saved nodes"
        line = [program, "solve", instance, "--checkpoint", saved, "--threads", str(draw.randint(1, 3))]
        with subprocess.Popen([*line, "--certificate", proof, "--json", "--quiet"], stdout=subprocess.PIPE) as process:
            try:
                process.wait(draw.uniform(0, whole["seconds"] / 2) if more else None)
            except subprocess.TimeoutExpired:
                process.kill()
            output = process.communicate()[0]
        if process.returncode == -signal.SIGKILL:
            kills += 1
            if saved.exists():
                bound = saved_bound(saved, instance)
                start = peek(run_json, instance, saved)
                assert floor <= bound <= start["dual_value"] + 1e-6
                assert start["lower_bound"] <= whole["upper_bound"]
                floor = bound
                with_nodes += "resumed_nodes" in start["stats"]
        else:
            assert process.returncode == 0
            result = json.loads(output)
            assert (result["status"], result["upper_bound"]) == ("optimal", whole["upper_bound"])
            assert b"optimal" in subprocess.check_output([program, "check", instance, "--certificate", proof])
            saved.unlink()
            floor = 0
            finished = not more
    print(f"{kills} kills, {with_nodes} of them with saved nodes")


def test_a_signal_saves_what_the_result_reports(program, instance, run_json, saved):
    line = [program, "solve", instance, "--checkpoint", saved, "--threads", "1", "--json", "--quiet"]
    with subprocess.Popen(line, stdout=subprocess.PIPE) as process:
        while not saved.exists():
            assert process.poll() is None
            time.sleep(0.01)
        process.terminate()
        result = json.load(process.stdout)
    start = peek(run_json, instance, saved)
    assert (start["dual_value"], start["tree"]) == (result["dual_value"], result["tree"])


@pytest.mark.parametrize("content", [b"", b"notes\n", b"stabletree checkpoint\n\x01\0\0\0" + bytes(99)])
def test_refuses_a_bad_file_and_leaves_it(program, instance, saved, content):
    saved.write_bytes(content)
    done = subprocess.run([program, "bound", instance, "--checkpoint", saved], capture_output=True, check=False)
    assert (done.returncode, done.stdout) == (2, b"")
    assert b"saved: cannot resume: " in done.stderr
    assert saved.read_bytes() == content


def mpi_json(line):
    return json.loads(subprocess.check_output([*line, "--json", "--quiet"]))


@pytest.mark.parametrize("ranks", [1, 2, 4])
def test_mpi_ranks_agree_on_the_optimum(mpirun, instance, whole, ranks):
    result = mpi_json([*mpirun(ranks), instance])
    assert result["machine"].keys() == {"cpu", "cores", "simd"}
    assert (result["status"], result["upper_bound"]) == ("optimal", whole["upper_bound"])
    assert (result["stats"].get("nodes_sent", 0) > 0) == (ranks > 1)


def test_mpi_reports_an_error_once_and_ends(mpirun, tmp_path):
    done = subprocess.run([*mpirun(2), tmp_path / "absent"], capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert done.stderr.count("cannot open") == 1


def test_mpi_job_resumes_after_losing_a_rank(mpirun, generate, run_json, saved, tmp_path):
    # It must outlast the wait for its first nodes, even on many cores.
    instance = generate(tmp_path / "i.gcc", vertices=50, edges=245, conflicts=2200)
    optimum = run_json("solve", instance)["upper_bound"]
    with subprocess.Popen([*mpirun(2), instance, "--checkpoint", saved, "--quiet"]) as job:
        wait_for_nodes(job, run_json, instance, saved)
        ranks = subprocess.check_output(["pgrep", "--parent", str(job.pid)]).split()
        os.kill(int(ranks[-1]), signal.SIGKILL)
    assert job.returncode != 0

    copy = shutil.copy(saved, tmp_path / "other")
    bound = saved_bound(saved, instance)
    for result in (
        mpi_json([*mpirun(3), instance, "--checkpoint", saved]),
        run_json("solve", instance, "--checkpoint", copy),
    ):
        assert (result["status"], result["upper_bound"]) == ("optimal", optimum)
        assert result["stats"]["resumed_nodes"] > 0
        assert bound <= optimum
