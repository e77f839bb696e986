import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


def pytest_addoption(parser):
    parser.addoption("--kills", type=int, default=5, help="how often to kill a run that keeps a checkpoint")


@pytest.fixture(scope="session")
def program():
    return Path(os.environ.get("STABLETREE_PROGRAM", ROOT / "build/release/bin/stabletree")).absolute()


@pytest.fixture(scope="session")
def run_json(program):
    def run(*arguments):
        return json.loads(subprocess.check_output([program, *map(str, arguments), "--json", "--quiet"]))

    return run


@pytest.fixture(scope="session")
def generate(program):
    def write(path, vertices=8, edges=16, conflicts=20, seed=1):
        sizes = f"--vertices {vertices} --edges {edges} --conflicts {conflicts} --seed {seed}".split()
        subprocess.run([program, "generate", "--family", "planted", *sizes, "--output", path], check=True)
        return path

    return write
