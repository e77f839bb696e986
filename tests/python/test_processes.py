"""Calls from threads and processes that come and go. Each case is a program of its own."""

import os
import subprocess
import sys

import pytest

pytest.importorskip("stabletree", reason="tests/packaging/run installs the package and runs these")

START = """
import atexit, multiprocessing, sys, threading, stabletree
triangle = stabletree.Instance([(0, 1), (1, 2), (0, 2)], [1, 2, 4], [(0, 1)])
def show():
    print(stabletree.solve(triangle, progress=lambda _: None).upper_bound)
"""


def printed_by(code, *arguments):
    line = [sys.executable, "-W", "ignore::DeprecationWarning", "-c", START + code, *arguments]
    done = subprocess.run(line, capture_output=True, text=True, timeout=120, check=False)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


def test_a_thread_may_outlive_the_main_one():
    assert printed_by("threading.Thread(target=lambda: (threading.main_thread().join(), show())).start()") == ["5.0"]


def test_an_exit_handler_may_call():
    assert printed_by("atexit.register(show)") == ["5.0"]


def test_a_daemons_run_ends_with_the_program(generate, tmp_path):
    code = """
started, endless = threading.Event(), stabletree.read(sys.argv[1])
def for_ever():
    while True:
        stabletree.solve(endless, progress=lambda _: started.set())
threading.Thread(target=for_ever, daemon=True).start()
print(started.wait())
"""
    assert printed_by(code, generate(tmp_path / "endless.gcc", 300, 4000, 60000)) == ["True"]


def test_a_daemon_may_hold_results_at_exit():
    code = """
holding = threading.Event()
def hold():
    result = stabletree.solve(triangle)
    holding.set()
    threading.Event().wait(result.upper_bound * 100)
threading.Thread(target=hold, daemon=True).start()
print(holding.wait())
"""
    assert printed_by(code) == ["True"]


def test_too_many_threads_print_nothing():
    threads, notes = printed_by("r = stabletree.solve(triangle, threads=4096); print(r.threads, len(r.notes))")
    assert (int(threads), notes) == (len(os.sched_getaffinity(0)), "1")


def test_a_forked_child_reports_its_threads_and_returns_its_result():
    code = """
def work():
    return stabletree.solve(triangle, threads=2)
def in_child():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply(work)
first, here, second = in_child(), work(), in_child()
print(first.threads == here.threads, second.threads, second.upper_bound)
"""
    assert printed_by(code) == ["True", "1", "5.0"]
