"""Every kind of file that a release wrote must keep opening. tests/released has a folder for each release."""

import csv
import json
import math
import shutil
import subprocess
from pathlib import Path

import pytest

RELEASED = Path(__file__).resolve().parent.parent / "released"


def files(pattern):
    paths = sorted(RELEASED.glob(f"*/{pattern}"))
    return pytest.mark.parametrize("path", paths, ids=lambda path: f"{path.parent.name}/{path.name}")


def instance_of(path):
    return path.with_name(path.name.split(".")[0] + ".gcc")


def result_of(path):
    return json.loads(path.with_suffix(".json").read_text())


@pytest.fixture
def output(program):
    return lambda *arguments, cwd=None: subprocess.check_output([program, *map(str, arguments)], text=True, cwd=cwd)


@files("*.certificate")
def test_a_certificate_proves_its_result(path, output):
    verdict = output("check", instance_of(path), "--certificate", path)
    proved = next(word for word in verdict.replace(",", " ").split() if word[0].isdigit())
    assert verdict.startswith("valid")
    assert float(proved) == result_of(path)["lower_bound"]


@files("*.checkpoint")
def test_a_checkpoint_resumes_with_all_that_it_knew(path, run_json, tmp_path):
    then = result_of(path)
    command = ["solve"] if then["method"] == "solve" else ["bound", "--method", then["method"]]
    now = run_json(*command, instance_of(path), "--checkpoint", shutil.copy(path, tmp_path), "--work-limit", 1)
    assert now["dual_value"] >= then["dual_value"]
    assert (now["upper_bound"] or math.inf) <= (then["upper_bound"] or math.inf)
    # The run on angles stopped among its cuts, with no open search.
    if then["method"] == "solve" and then["stop"] != "converged" and not path.name.startswith("angles"):
        assert now["stats"]["resumed_nodes"] > 0


@files("*.proof")
def test_a_certificate_goes_on_from_its_checkpoint(path, output, run_json, tmp_path):
    checkpoint = path.with_suffix("")
    shutil.copy(path, tmp_path)
    saved = ["--checkpoint", shutil.copy(checkpoint, tmp_path), "--certificate", tmp_path / "certificate"]
    now = run_json("solve", instance_of(path), *saved, "--work-limit", 1_000_000)
    assert now["lower_bound"] >= result_of(checkpoint)["lower_bound"]
    assert output("check", instance_of(path), *saved[2:]).startswith("valid")


@files("villages.csv")
def test_tables_and_the_files_that_name_their_edges_are_read(path, output, run_json):
    instance = [path, "--conflicts", path.with_name("villages-conflicts.csv")]
    for option, suffix in (("--solution", ".solution.csv"), ("--certificate", ".proof.bin")):
        assert output("check", *instance, option, path.with_suffix(suffix)).endswith("weight 22\n")
    start = ["--multipliers-in", path.with_suffix(".multipliers.csv")]
    assert run_json("bound", *instance, "--method", "ascent", *start)["lower_bound"] == 22


@files("hard.solve.checkpoint")
def test_a_search_resumes_to_its_optimum(path, run_json, tmp_path):
    result = run_json("solve", instance_of(path), "--checkpoint", shutil.copy(path, tmp_path))
    assert (result["status"], result["upper_bound"]) == ("optimal", 14843)


def test_a_checkpoint_that_rounded_the_weights_says_so(run_json, tmp_path):
    path = RELEASED / "33e552b/float17.solve.checkpoint"
    result = run_json("solve", instance_of(path), "--checkpoint", shutil.copy(path, tmp_path))
    assert result["status"] == "bounded"
    assert "Solve without it" in result["notes"][0]


@files("hard.solution")
def test_a_solution_is_valid(path, output):
    assert output("check", instance_of(path), "--solution", path).endswith("of weight 14843\n")


@files("small.multipliers")
def test_multipliers_give_their_bound(path, run_json):
    result = run_json("bound", instance_of(path), "--method", "ascent", "--multipliers-in", path)
    assert result["dual_value"] == pytest.approx(result_of(path.with_suffix(".ascent.json"))["dual_value"])
    assert result["stats"]["steps"] == 0


@files("options.ini")
def test_a_config_file_sets_its_options(path, output):
    result = json.loads(output("bound", path.with_name("small.gcc"), "--config", path, "--quiet"))
    assert (result["method"], result["threads"]) == ("cuts", 1)


@files("*.json")
def test_a_result_is_reported_and_keeps_its_fields(path, output, run_json):
    then = json.loads(path.read_text())
    assert then["instance"]["name"] in output("report", path)
    now = run_json("bound", instance_of(path), "--method", "ascent", "--work-limit", 1)
    assert then.keys() <= now.keys()
    assert then["instance"] == now["instance"]
    assert then["stats"]["phases"][0].keys() <= now["stats"]["phases"][0].keys()
    assert then["stats"]["history"][0].keys() <= now["stats"]["history"][0].keys()


@files("batch.csv")
def test_a_batch_resumes_without_running_again(path, output, tmp_path):
    for name in ("batch.csv", "small.gcc"):
        shutil.copy(path.with_name(name), tmp_path)
    output("batch", "small.gcc", "--method", "solve", "--output", "batch.csv", cwd=tmp_path)
    (then,), (now,) = (csv.DictReader(file.read_text().splitlines()) for file in (path, tmp_path / "batch.csv"))
    assert now["seconds"] == then["seconds"]
    assert then["instance"] in output("report", path)


@files("*.trace.csv")
def test_a_trace_keeps_its_columns(path, run_json, tmp_path):
    run_json("bound", instance_of(path), "--method", "mst", "--trace", tmp_path / "trace.csv")
    assert (tmp_path / "trace.csv").read_text().startswith(path.read_text().splitlines()[0])
