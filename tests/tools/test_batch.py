import csv
import io
import json
import signal
import subprocess

import pytest

TRIANGLE = "3\n3\n1\n0 1 1\n1 2 2\n0 2 4\n0 1 1 2\n"


@pytest.fixture
def folder(tmp_path, generate):
    (tmp_path / "set/deeper").mkdir(parents=True)
    for seed, name in enumerate(["a.gcc", "b.cms", "deeper/c.gcc", "deeper/d.gcc", "e.gcc"]):
        generate(tmp_path / "set" / name, seed=seed)
    (tmp_path / "set/notes.txt").write_text("not an instance")
    return tmp_path / "set"


@pytest.fixture
def batch(program, tmp_path):
    def run(*arguments):
        line = [program, "batch", "--method", "mst", *map(str, arguments)]
        return subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, check=False)

    return run


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.mark.parametrize("command", [["solve"], ["bound", "--method", "mst"]])
def test_rows_agree_with_single_runs(command, batch, folder, run_json, tmp_path):
    done = batch(folder, folder / "a.gcc", "--method", command[-1], "--jobs", 3, "--table", "csv", "--results", "out")
    rows = rows_of(done.stdout)
    assert (done.returncode, len(rows)) == (0, 5)
    for row, name in zip(rows, "abcde", strict=True):
        single, saved = run_json(*command, row["file"]), json.loads((tmp_path / f"out/{name}.json").read_text())
        assert (row["status"], float(row["lower_bound"])) == (single["status"], single["lower_bound"])
        assert (saved["method"], saved["upper_bound"]) == (command[-1], single["upper_bound"])


def test_results_of_other_methods_and_options_are_kept(batch, folder, tmp_path):
    runs = {
        "a.json": ["--threads", 1],
        "a.lp.threads-1.json": ["--threads", 1, "--method", "lp"],
        "a.mst.threads-2.json": ["--threads", 2],
        "a.mst.threads-1.seed-3.json": ["--threads", 1, "--seed", 3],
    }
    for arguments in 2 * list(runs.values()):
        assert batch(folder / "a.gcc", "--results", "out", *arguments).returncode == 0
    saved = {path.name: json.loads(path.read_text()) for path in (tmp_path / "out").iterdir()}
    assert saved.keys() == runs.keys()
    assert (saved["a.json"]["method"], saved["a.json"]["options"]) == ("mst", "--threads 1")


def test_a_bad_file_does_not_stop_the_rest(batch, folder, tmp_path):
    (folder / "b.cms").write_text("3\n3\n0\n0 1 x\n")
    for _ in range(2):
        done = batch(folder, "absent.gcc", "--output", "r.csv", "--quiet")
        assert done.returncode == 2
        assert "b.cms:4" in done.stderr
        statuses = [row["status"] for row in rows_of((tmp_path / "r.csv").read_text())]
        assert (len(statuses), statuses.count("error")) == (6, 2)


def test_it_resumes_from_a_file_cut_anywhere(batch, folder, tmp_path):
    output = tmp_path / "r.csv"
    batch(folder, "--output", output)
    whole = output.read_text()
    for cut in [*range(0, len(whole), 61), len(whole) - 1, len(whole)]:
        output.write_text(whole[:cut])
        done = batch(folder, "--output", output)
        assert done.stderr.count("resumed") == max(whole[:cut].count("\n") - 1, 0)
        assert output.read_text().startswith(whole[: whole.rfind("\n", 0, cut) + 1])
        assert [row["file"] for row in rows_of(output.read_text())] == [row["file"] for row in rows_of(whole)]


def test_a_changed_file_or_option_is_run_again(batch, folder):
    batch(folder, "--output", "r.csv")
    (folder / "a.gcc").write_text(TRIANGLE)
    assert batch("set", "--output", "r.csv", "--threads", 1).stderr.count("resumed") == 4
    assert batch("set", "--output", "r.csv", "--time-limit", 9).stderr.count("resumed") == 0


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_finished_rows_survive_a_signal(number, program, batch, folder, tmp_path):
    line = [program, "batch", folder / "a.gcc", "-", folder / "e.gcc", "--method", "mst", "--output", "r.csv"]
    with subprocess.Popen(line, cwd=tmp_path, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        assert b"1/3" in run.stderr.readline()  # The second instance never arrives.
        run.send_signal(number)
        assert run.wait(60) == (0 if number == signal.SIGTERM else -number)
    assert len(rows_of((tmp_path / "r.csv").read_text())) == 1
    assert batch(folder, "--output", "r.csv").stderr.count("resumed") == 1


@pytest.mark.parametrize("first", [0, 1])
def test_shards_partition_the_files_and_may_share_an_output(first, program, folder, tmp_path):
    line = [program, "batch", folder, "--method", "mst", "--output", tmp_path / "r.csv", "--shard"]
    runs = [subprocess.Popen([*line, f"{first + index}/7"]) for index in range(7)]
    assert [run.wait() for run in runs] == [0] * 7
    files = [row["file"] for row in rows_of((tmp_path / "r.csv").read_text())]
    assert len(files) == len(set(files)) == 5


def test_gaps_to_a_reference(batch, tmp_path):
    (tmp_path / "t.gcc").write_text(TRIANGLE)
    (tmp_path / "known.csv").write_text('\ufeffinstance,listed_lower,listed_upper,best_tree\r\n"t", 4,9,6\r\n')
    (row,) = rows_of(batch("t.gcc", "--method", "solve", "--reference", "known.csv", "--table", "csv").stdout)
    columns = ["known_lower", "known_upper", "lower_gap", "upper_gap"]
    assert [float(row[column]) for column in columns] == [4, 6, -1 / 5, -1 / 6]


def test_names_stay_text(batch, tmp_path):
    name = r'=A1,"x"|<b>_$\input{y}%&'
    (tmp_path / f"{name}.gcc").write_text(TRIANGLE)
    for resumed in (0, 1):
        done = batch(f"{name}.gcc", "--output", "r.csv")
        assert done.stderr.count("resumed") == resumed
        assert r'| =A1,"x"\|\<b\>\_\$\\input{y}%\& |' in done.stdout
    (row,) = rows_of((tmp_path / "r.csv").read_text())
    assert (row["instance"], row["file"]) == (f"'{name}", f"'{name}.gcc")
    latex = batch(f"{name}.gcc", "--table", "latex").stdout
    assert r"\textbar{}\textless{}b\textgreater{}\_\$\textbackslash{}input\{y\}\%\& &" in latex
    assert all(rule in latex for rule in [r"\toprule", r"\midrule", r"\bottomrule"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--shard", "3/2"], "--shard"),
        (["--shard", "1"], "--shard"),
        (["--jobs", "0"], "--jobs"),
        (["--output", "absent/r.csv"], "cannot write"),
        (["--output", "other.csv"], "left as it is"),
        (["--reference", "other.csv"], "other.csv:2: expected a number"),
        (["--results", "other.csv"], "cannot write"),
        (["--results", "out", "elsewhere/a.gcc"], "both"),
        (["empty"], "no .gcc or .cms files"),
    ],
)
def test_a_bad_request_is_refused_before_any_run(arguments, message, batch, folder, tmp_path):
    (tmp_path / "empty").mkdir()
    (tmp_path / "other.csv").write_text("instance,optimum\na,many")
    done = batch(folder, *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert (tmp_path / "other.csv").read_text() == "instance,optimum\na,many"


def test_several_methods_make_a_row_for_each_instance(batch, folder, tmp_path):
    options = [folder, "--method", "mst,lp,solve", "--output", "runs.csv"]
    table = rows_of(batch(*options, "--table", "csv").stdout)
    runs = {(row["instance"], row["method"]): row for row in rows_of((tmp_path / "runs.csv").read_text())}
    assert (len(table), len(runs)) == (5, 15)
    for row in table:
        assert row["best_tree"] == runs[row["instance"], "solve"]["upper_bound"]
        for method in ("mst", "lp", "solve"):
            run = runs[row["instance"], method]
            assert (row[method], row[f"{method}_seconds"]) == (run["dual_value"], run["seconds"])
            assert float(row[f"{method}_gap"]) == pytest.approx(1 - float(row[method]) / float(row["best_tree"]))
    assert [line.count("|") for line in batch(*options).stdout.splitlines()] == [12] * 7
    assert batch(*options, "--table", "latex").stdout.count("&") == 10 * 6
    assert batch(folder, "--method", "mst,magic").returncode == 2


def test_certificates_are_written_for_runs_that_lack_them(batch, program, folder, tmp_path):
    options = [folder / "a.gcc", "--method", "lp,solve", "--output", "runs.csv"]
    batch(*options)
    batch(*options, "--certificates", "proofs")
    proofs = sorted((tmp_path / "proofs").iterdir())
    assert [proof.name.split(".")[:2] for proof in proofs] == [["a", "lp"], ["a", "solve"]]
    for proof in proofs:
        subprocess.run([program, "check", folder / "a.gcc", "--certificate", proof], check=True)


def test_another_thread_count_is_another_run_when_asked(batch, folder, tmp_path):
    for options, rows in [([1], 1), ([2], 1), ([2, "--match-threads"], 2), ([1, "--match-threads"], 2)]:
        batch(folder / "a.gcc", "--output", "runs.csv", "--threads", *options)
        assert len(rows_of((tmp_path / "runs.csv").read_text())) == rows
