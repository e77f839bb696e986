"""The command `bench`, and the machine in results. The sweep itself is tested in C++, at a tiny size."""

import json
import os
import signal
import subprocess

import pytest


@pytest.mark.parametrize("threads", ["0", "1,x", ",", "2.5", "1,1000000"])
def test_bad_thread_counts_are_refused(threads, program):
    done = subprocess.run([program, "bench", "--threads", threads], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("stabletree: --threads: expected")


def test_a_bad_vector_path_is_refused(program):
    environment = os.environ | {"STABLETREE_SIMD": "mmx"}
    done = subprocess.run([program, "bench"], env=environment, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (2, "")
    assert "STABLETREE_SIMD" in done.stderr


def test_ctrl_c_ends_it_with_no_result(program):
    line = ["env", "--default-signal=INT", program, "bench", "--threads", "2"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        first = process.stderr.readline()
        process.send_signal(signal.SIGINT)
        output, _ = process.communicate()
    assert "] 1/" in first
    assert (process.returncode, output) == (-signal.SIGINT, "")


def test_every_result_names_the_machine(program, generate, run_json, tmp_path):
    file = generate(tmp_path / "a.gcc")
    machine = run_json("solve", file, "--threads", 5)["machine"]
    assert machine["cpu"]
    assert machine["cores"] == run_json("solve", file)["threads"]
    assert machine["simd"] in {"portable", "avx2", "avx512", "neon"}
    assert run_json("bound", file)["machine"] == machine
    subprocess.run([program, "batch", file, "--results", tmp_path], capture_output=True, check=True)
    assert json.loads((tmp_path / "a.json").read_text())["machine"] == machine


def test_the_machine_has_the_path_that_was_forced(generate, run_json, monkeypatch, tmp_path):
    monkeypatch.setenv("STABLETREE_SIMD", "portable")
    assert run_json("solve", generate(tmp_path / "a.gcc"))["machine"]["simd"] == "portable"
