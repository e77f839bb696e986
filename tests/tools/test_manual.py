"""The manual against the program."""

import re
import subprocess
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"


def test_the_list_of_methods_is_the_engines_table(program):
    offered = re.search(r"--method (\S+\|\S+)", subprocess.check_output([program, "bound", "--help"], text=True))
    table = (DOCS / "methods.md").read_text().split("| `--method` |")[1].split("\n\n")[0]
    assert set(re.findall(r"^\| `(\w+)` \|", table, re.MULTILINE)) == set(offered[1].split("|"))


def test_the_list_of_techniques_is_the_engines_table(program):
    text = " ".join(subprocess.check_output([program, "solve", "--help"], text=True).split())
    offered = re.search(r"techniques of auto and solve: ((?:[a-z-]+, )+[a-z-]+)", text)
    table = (DOCS / "coordinator.md").read_text().split("| technique |")[1].split("\n\n")[0]
    assert re.findall(r"^\| `([a-z-]+)` \|", table, re.MULTILINE) == offered[1].split(", ")
