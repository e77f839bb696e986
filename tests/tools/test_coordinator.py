"""--deterministic, --workers and --disable, as a user gives them."""

import csv
import subprocess

import pytest


@pytest.fixture
def hard(generate, tmp_path):
    return generate(tmp_path / "hard.gcc", vertices=40, edges=200, conflicts=1900)


def phases(result):
    return {phase["name"] for phase in result["stats"]["phases"]}


def test_a_deterministic_run_repeats_on_any_threads(hard, run_json):
    flags = ["--deterministic", "--workers", 16, "--work-limit", 300_000]
    runs = [run_json("solve", hard, *flags, "--threads", threads) for threads in (1, 2, 8)]
    assert len({(run["dual_value"], str(run["tree"]), run["stats"]["work"]) for run in runs}) == 1
    assert runs[0]["stats"]["workers"] == 16


def test_the_workers_follow_the_threads(hard, run_json):
    flags = ["bound", hard, "--method", "mst", "--threads", 3]
    assert [run_json(*flags, *more)["stats"]["workers"] for more in ([], ["--deterministic"])] == [3, 6]


def test_lists_of_techniques_add_up(hard, run_json, tmp_path):
    flags = ["solve", hard, "--threads", 1, "--work-limit", 600_000]
    gone = {"sdp", "regions", "local search", "zero-half cuts"}
    assert gone <= phases(run_json(*flags))
    (tmp_path / "a.ini").write_text("disable = sdp, regions\n")
    more = ["--config", tmp_path / "a.ini", "--disable", "local-search", "--disable", "zero-half,"]
    assert not gone & phases(run_json(*flags, *more))


def test_an_unknown_technique_is_refused_with_the_list(hard, program):
    command = [program, "solve", hard, "--disable", "sdp,magic"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert all(word in done.stderr for word in ("magic", "local-search"))


def test_the_phases_divide_the_time_and_the_log_adds_them_up(hard, program, run_json):
    result = run_json("solve", hard, "--threads", 2, "--work-limit", 300_000)
    assert sum(phase["seconds"] for phase in result["stats"]["phases"]) <= result["seconds"] * 1.001
    assert sum(phase["share"] for phase in result["stats"]["phases"]) == pytest.approx(1)
    assert 0 < result["stats"]["busy_cores"] <= 2.01
    log = subprocess.run([program, "bound", hard, "--method", "mst"], capture_output=True, text=True, check=True)
    assert "whole run" in log.stderr


def test_a_batch_tells_such_runs_apart(generate, program, tmp_path):
    command = [program, "batch", generate(tmp_path / "a.gcc"), "--output", tmp_path / "rows.csv", "--quiet"]
    for flags in ([], ["--deterministic"], ["--disable", "sdp", "--disable", "cuts"], ["--deterministic"]):
        subprocess.run([*command, *flags], check=True, capture_output=True)
    rows = csv.DictReader((tmp_path / "rows.csv").read_text().splitlines())
    assert [row["options"].lstrip("'") for row in rows] == ["", "--deterministic", "--disable sdp,cuts"]
