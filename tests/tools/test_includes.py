import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / ".ci/check_includes.py"


@pytest.mark.parametrize(
    ("includes", "fault"),
    [
        ({"parallel/a": "core/b", "core/b": "core/c"}, ""),
        ({"core/a": "core/b", "core/b": "core/c", "core/c": "core/a"}, "a circle"),
        ({"core/a/x": "core/b", "core/b": "core/a/y"}, "a circle"),
        ({"core/a": "parallel/b"}, "core/a includes parallel/b"),
        ({"core/certificate/check": "core/tree"}, "the checker includes"),
        ({"core/certificate/check": "core/weights"}, "the checker includes"),
        ({"core/certificate/check": "core/weights/exact"}, ""),
    ],
)
def test_the_check_of_includes(includes, fault, tmp_path):
    for user, used in includes.items():
        (tmp_path / user).mkdir(parents=True)
        (tmp_path / user / "file.hpp").write_text(f'#include "{used}/file.hpp"\n')
    done = subprocess.run([sys.executable, SCRIPT, tmp_path], capture_output=True, text=True, check=False)
    assert (done.returncode != 0, fault in done.stderr) == (bool(fault), True)
