import json
import os
import re
import subprocess
import xml.etree.ElementTree as ET
from html.parser import HTMLParser
from pathlib import Path

import pytest

MARKUP = '</title><script>alert("x")</script>&amp;'


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.elements, self.texts = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, text):
        self.texts.append(text)

    def lines(self):
        """The plotted lines, each as its pixel coordinates."""
        paths = [given["d"] for tag, given in self.elements if tag == "path" and given["stroke"] != "#0002"]
        return [[float(number) for number in re.findall(r"[-\d.]+", path)] for path in paths]


@pytest.fixture
def report(program):
    def run(*results, text=None):
        text = text if text is not None else "".join(json.dumps(result) for result in results)
        return subprocess.run([program, "report", "-"], input=text, capture_output=True, text=True, check=False)

    return run


@pytest.fixture
def result(generate, run_json, tmp_path):
    return run_json("solve", generate(tmp_path / "a.gcc", 20, 60, 150))


def test_a_run_has_its_course_and_techniques(report, result):
    assert result["stats"]["history"][-1]["upper_bound"] == result["upper_bound"]
    page = Page(report(result).stdout)
    bound, tree = page.lines()
    assert bound[1::2] == sorted(bound[1::2], reverse=True)  # Pixels count downwards.
    assert bound[-2] == tree[-2]
    assert {phase["name"] for phase in result["stats"]["phases"]} <= set(page.texts)


def test_names_stay_text_and_nothing_is_loaded(report, result):
    result["instance"]["name"] = result["method"] = result["status"] = MARKUP
    for entry in result["stats"]["phases"] + result["stats"]["history"]:
        entry["name"] = entry["phase"] = MARKUP
    html = report(result, result).stdout
    assert "<script" not in html
    page = Page(html)
    assert MARKUP in page.texts
    assert not any({"src", "href"} & attributes.keys() for _, attributes in page.elements)


def test_the_profile_counts_finished_runs_by_their_ratio(report, result):
    def run(name, method, seconds, stop="converged"):
        instance = result["instance"] | {"name": name}
        return result | {"instance": instance, "method": method, "seconds": seconds, "stop": stop, "stats": {}}

    page = Page(report(run("x", "a", 1), run("x", "b", 4), run("y", "a", 2), run("y", "b", 1, "time_limit")).stdout)
    assert {"2 of 2", "1 of 2"} <= set(page.texts)
    (left, all_done, _), (_, none_done, step, half_done, _) = page.lines()[:2]
    assert step > left
    assert half_done == pytest.approx((all_done + none_done) / 2, abs=0.1)


def test_a_batch_gets_a_table(program, generate, report, tmp_path):
    files = [generate(tmp_path / f"{seed}.gcc", seed=seed) for seed in range(2)]
    tables = [subprocess.check_output([program, "batch", file, "--table", "csv"], text=True) for file in files]
    page = Page(report(text="".join(tables)).stdout)
    assert {"Performance profile", "2 of 2", "Results"} <= set(page.texts)


@pytest.mark.parametrize("value", [None, 0, -5, 1e308, 1e-308])
def test_extreme_numbers_still_plot(value, report, result):
    for entry in [result, *result["stats"]["history"]]:
        entry.update(seconds=value or 0, dual_value=value, upper_bound=value and -value)
    done = report(result, result, result | {"threads": 1e308, "seconds": 1}, result | {"threads": 999})
    assert done.returncode == 0
    assert not re.search(r"(nan|inf)\b", done.stdout)


@pytest.mark.parametrize(
    "text", ["", "{", '{"schema": 2}', '{"schema": 1}', "a,b\n1,2\n", "[1]", '{"a":' * 10**5], ids=len
)
def test_anything_else_is_refused(text, report):
    done = report(text=text)
    assert (done.returncode, done.stdout) == (2, "")
    assert re.match(r"stabletree: stdin:\d", done.stderr)


def test_runs_on_one_instance_share_a_plot(report, result):
    steps = [result | {"method": "ascent", "options": f"--step {rule}"} for rule in ("joint", "midpoint")]
    other = result | {"instance": result["instance"] | {"name": "other"}}
    page = Page(report(*steps, result, result, other).stdout)
    threads = f"--threads {result['threads']}"
    assert sum(text.endswith("runs compared") for text in page.texts) == 1
    for label in (f"ascent --step joint {threads}", f"solve {threads} (run 3)", f"solve {threads} (run 4)"):
        assert page.texts.count(label) >= 3  # It names a bound, a tree and a row.


def test_runs_that_look_alike_go_by_their_files(program, result, tmp_path):
    for name in ("old.json", "new.json"):
        (tmp_path / name).write_text(json.dumps(result))
    page = Page(subprocess.check_output([program, "report", "old.json", "new.json"], cwd=tmp_path, text=True))
    assert f"solve --threads {result['threads']} (new.json)" in page.texts


@pytest.mark.parametrize(
    ("stop", "row"), [("converged", "4|2.00|50%|time"), ("time_limit", "4|3.00|75%|work per second")]
)
def test_a_thread_sweep_has_speed_up_and_efficiency(stop, row, report, result):
    def run(threads, seconds, work):
        given = {"threads": threads, "seconds": seconds, "options": f"--threads {threads} --seed 1"}
        return result | given | {"stop": stop, "stats": {"work": work}}

    page = Page(report(run(1, 8, 80), run(4, 3, 120), run(4, 4, 120), run(4, 90, 120)).stdout)
    assert f"solve --seed 1|{row}" in "|".join(page.texts)
    ideal, measured = page.lines()[:2]
    assert measured[:3] == ideal[:3]
    assert ideal[3] < measured[3] < measured[1]  # Pixels count downwards.
    assert "Speed-up and efficiency" not in Page(report(run(4, 3, 120), run(4, 4, 120)).stdout).texts


def test_the_manuals_thread_sweep_runs(program, generate, tmp_path):
    manual = (Path(__file__).parents[2] / "docs/profiling.md").read_text()
    (command,) = re.findall(r"```sh\n(for threads.*?)```", manual, re.DOTALL)
    (tmp_path / "instances").mkdir()
    generate(tmp_path / "instances/example.gcc")
    environment = os.environ | {"PATH": f"{program.parent}:{os.environ['PATH']}"}
    subprocess.run(["bash", "-e", "-c", command], cwd=tmp_path, env=environment, check=True)
    assert "Speed-up and efficiency" in Page((tmp_path / "threads.html").read_text()).texts


def test_step_rules_are_named(generate, run_json, report, tmp_path):
    line = ["bound", generate(tmp_path / "a.gcc"), "--method", "ascent", "--threads", 1, "--step"]
    page = Page(report(run_json(*line, "joint"), run_json(*line, "midpoint")).stdout)
    assert {f"ascent --step {rule} --select best --threads 1" for rule in ("joint", "midpoint")} <= set(page.texts)


def benchmark(cpu="Fast", version="1.0", signature="aa", seconds=(8, 2)):
    times = dict(zip((1, 6), seconds, strict=True))
    return {
        "format": "stabletree benchmark",
        "schema": 1,
        "version": version,
        "machine": {"cpu": cpu, "cores": 6, "simd": "neon"},
        "workloads": [
            {"name": "search", "threads": threads, "seconds": time, "work": 8_000_000, "signature": signature}
            for threads, time in times.items()
        ],
        "scores": [{"threads": threads, "score": 8_000 / time} for threads, time in times.items()],
    }


def cells(done):
    return "|".join(Page(done.stdout).texts)


def test_benchmarks_of_one_machine_are_pooled_by_their_medians(report):
    text = cells(report(benchmark(seconds=(8, 1)), benchmark(seconds=(8, 80)), benchmark()))
    assert len(re.findall(r"\|Fast, 6 cores, neon\|1\.0\|\w{16}\|1000\|4000\|", text)) == 1
    assert "search|6|2.0000|4000|4.00|67%|aa" in text
    assert "signatures differ" not in text


@pytest.mark.parametrize("other", [{"cpu": "Slow"}, {"version": "2.0"}, {"signature": "bb"}], ids=str)
def test_benchmarks_that_differ_stand_side_by_side(other, report):
    text = cells(report(benchmark(), benchmark(seconds=(16, 8), **other)))
    assert re.findall(r"neon\|\d\.0\|\w{16}\|(\d+)\|(\d+)\|", text) == [("1000", "4000"), ("500", "1000")]
    assert ("signatures differ" in text) == ("signature" in other)


def test_benchmarks_and_runs_share_a_page_and_their_names_stay_text(report, result):
    done = report(benchmark(MARKUP, MARKUP, MARKUP), result)
    assert "<script" not in done.stdout
    assert {"Benchmark", "Runs", MARKUP, result["instance"]["name"]} <= set(Page(done.stdout).texts)


@pytest.mark.parametrize(
    ("before", "after", "cause"),
    [
        ('"schema": 1', '"schema": 2', "another schema"),
        ("stabletree benchmark", "other", "another format"),
        ('"machine"', '"engine"', "machine"),
        ('"cores": 6', '"cores": -6', "cores must be"),
        ('"Fast"', "null", "cpu must be text"),
        ('"threads": 6', '"threads": 5.5', "threads must be"),
        ('"threads": 6', '"threads": 0', "threads must be"),
        ('"threads": 6', '"threads": 1e300', "threads must be"),
        ('"seconds": 8', '"seconds": 0', "seconds must be"),
        ('"seconds": 8', '"seconds": "8"', "seconds must be"),
        ('"score": 1000.0', '"score": 1e-320', "score must be"),
        ('"scores": [', '"scores": [], "old": [', "scores must be"),
        ('"aa"', '"bb"', "more than one signature"),
        ("8000000", "7", "more than one signature or amount of work"),
    ],
)
def test_a_damaged_benchmark_is_refused(before, after, cause, report):
    done = report(text=json.dumps(benchmark()).replace(before, after, 1))
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("stabletree: stdin:1: not a benchmark of schema 1: ")
    assert cause in done.stderr


@pytest.mark.parametrize(
    ("change", "label"),
    [
        ({"machine": {"cpu": "Slow", "cores": 4, "simd": "neon"}}, "Slow, 4 cores, neon, version 1.0"),
        ({"version": "2.0"}, "Fast, 4 cores, avx2, version 2.0"),
        ({"machine": None}, "unknown machine, version 1.0"),
    ],
)
def test_runs_of_other_machines_or_versions_are_never_pooled(change, label, report, result):
    ours = result | {"machine": {"cpu": "Fast", "cores": 4, "simd": "avx2"}, "version": "1.0"}
    theirs = {name: value for name, value in (ours | change).items() if name != "machine" or value}

    def run(origin, threads, seconds):
        return origin | {"threads": threads, "seconds": seconds}

    text = cells(report(run(ours, 1, 8), run(ours, 4, 2), run(theirs, 1, 80), run(theirs, 4, 40)))
    assert "solve [Fast, 4 cores, avx2, version 1.0]|4|4.00|100%" in text
    assert f"solve [{label}]|4|2.00|50%" in text
    assert f"solve --threads 4 [{label}]|1 of 1" in text
    assert f"40.000|{label}" in text
    assert "Speed-up and efficiency" not in cells(report(run(ours, 1, 8), run(theirs, 4, 2)))


def test_bounds_are_compared_and_the_extension_chooses_the_form(program, generate, result, tmp_path):
    files = [generate(tmp_path / f"{seed}.gcc", 20, 60, 300, seed) for seed in range(3)]
    subprocess.run([program, "batch", *files, "--method", "mst,cuts", "--output", tmp_path / "runs"], check=True)

    def saved(name, source="runs"):
        subprocess.run([program, "report", tmp_path / source, "--output", tmp_path / name], check=False)
        return (tmp_path / name).read_text() if (tmp_path / name).exists() else None

    texts = [text for text in Page(saved("page.html")).texts if text.strip()]
    legend = texts[texts.index("mean distance") + 1 :]
    assert legend[:5] == ["cuts", "3 of 3", "0.00%", "mst", "0 of 3"]
    assert {"mst", "cuts", "% below the best lower bound"} <= set(ET.fromstring(saved("chart.svg")).itertext())
    assert saved("table.tex").startswith("\\begin{tabular}")
    assert saved("table.csv").startswith("instance,best_tree,mst,")
    assert saved("chart.PDF") is None
    (tmp_path / "one").write_text(json.dumps(result | {"method": MARKUP}))
    assert any(text.startswith(MARKUP) for text in ET.fromstring(saved("one.svg", "one")).itertext())
