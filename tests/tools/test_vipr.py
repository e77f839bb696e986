"""Proofs in VIPR's format, against the audit and, where it is on the PATH, against viprchk."""

import itertools
import json
import os
import random
import re
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
AUDIT = ROOT / "tools/audit_vipr.py"
BENCHMARK = Path(os.environ.get("STABLETREE_BENCHMARK", ROOT / "build/benchmark"))
SOLVE = ["solve", "--disable", "sdp,sat"]
WEIGHTS = [
    lambda draw: draw.randint(1, 30),
    lambda draw: draw.randint(0, 2),
    lambda draw: draw.randint(-500, 500) / 100,
    lambda draw: draw.random(),
    lambda draw: draw.randint(1, 9) + draw.choice([0, 0, 10**9, 10**18]),
]


def tiny(seed):
    """With ties, decimals, big Ms, forbidden edges, several blocks, and often no tree."""
    draw = random.Random(seed)
    vertices, edges, conflicts = 1, [], []
    for _ in range(draw.choice([1, 1, 3])):
        pairs = list(itertools.combinations(range(vertices - 1, vertices + draw.randint(2, 10)), 2))
        block = draw.sample(pairs, draw.randint(min(len(pairs), 16), min(len(pairs), 32)))
        count = draw.randint(0, len(block) ** 2 // (10 if seed % 3 else 3))
        conflicts += [draw.sample(block, 2) for _ in range(count)] + [block[:1] * 2] * (seed % 7 == 0)
        vertices, edges = pairs[-1][1] + 1, edges + block
    distinct = sorted({tuple(sorted(pair)) for pair in conflicts})
    lines = [f"{vertices} {len(edges)} {len(distinct)}"]
    lines += [f"{u} {v} {WEIGHTS[seed % len(WEIGHTS)](draw)}" for u, v in edges]
    return "\n".join([*lines, *(f"{a} {b} {c} {d}" for (a, b), (c, d) in distinct), ""])


def run(*line):
    return subprocess.run([*map(str, line)], capture_output=True, text=True, check=False)


def audited(instance, proof):
    return run(sys.executable, "-I", "-S", AUDIT, instance, proof).returncode == 0


def verified(proof):
    """The range, or "infeasible"; None if viprchk refuses the proof."""
    found = re.search(
        r"Successfully verified (?:infeasibility|optimal value range \[(\S+), (\S+)[])])", run("viprchk", proof).stdout
    )
    if found is None or found[1] is None:
        return found and "infeasible"
    return tuple(None if end == "inf" else float(Fraction(end)) for end in found.groups())


@pytest.fixture(params=["audit", "viprchk"])
def judge(request):
    if request.param == "viprchk" and not shutil.which("viprchk"):
        pytest.skip("viprchk is not on the PATH")
    return request.param


@pytest.fixture
def prove(program, tmp_path):
    def write(instance, command=SOLVE):
        certificate, proof = tmp_path / "proof.bin", tmp_path / "proof.vipr"
        result = json.loads(run(program, *command, instance, "--certificate", certificate, "--json").stdout)
        done = run(program, "convert", instance, "--certificate", certificate, "--output", proof)
        assert done.returncode == 0, done.stderr
        return result, proof

    return write


@pytest.fixture
def expect_accepted(prove, judge):
    def check(instance, command=SOLVE):
        result, proof = prove(instance, command)
        if judge == "audit":
            assert audited(instance, proof)
        elif result["status"] == "infeasible":
            assert verified(proof) == "infeasible"
        else:
            assert verified(proof) == (result["lower_bound"], result["upper_bound"])
        return result

    return check


def test_tiny_instances(expect_accepted, tmp_path):
    statuses = []
    for seed in range(100):
        (instance := tmp_path / f"{seed}.gcc").write_text(tiny(seed))
        statuses.append(expect_accepted(instance, SOLVE + ["--no-presolve"] * (seed % 4 == 3))["status"])
    assert min(statuses.count("optimal"), statuses.count("infeasible")) >= 10


@pytest.mark.parametrize("method", ["mst", "kstab", "lp", "cuts", "ascent", "decomposition"])
def test_the_bounds(method, expect_accepted, generate, tmp_path):
    assert expect_accepted(generate(tmp_path / "g.gcc", 14, 40, 120), ["bound", "--method", method])["lower_bound"] > 0


def test_cuts_parts_and_a_run_that_was_stopped(expect_accepted, program, tmp_path):
    instance = tmp_path / "angles.gcc"
    run(program, "generate", "--family", "angles", "--vertices", 120, "--angle", 105, "--output", instance)
    assert expect_accepted(instance, [*SOLVE, "--work-limit", 300_000, "--threads", 1])["stats"]["cut_rounds"] > 0
    run(program, "generate", "--family", "crossings", "--vertices", 300, "--output", instance)
    assert expect_accepted(instance, [*SOLVE, "--threads", 1])["stats"]["parts"] > 1


@pytest.mark.parametrize(
    "name",
    [
        "carrabs/CMST_25_60_124_61.cms",
        "carrabs/CMST_25_90_281_151.cms",
        "carrabs/CMST_50_245_299_271.cms",
        "carrabs/CMST_50_245_1196_301.cms",
        "zhang/z50-200-199.gcc",
        "zhang/z50-200-995.gcc",
        "zhang/z50-200-type2-3903.gcc",
        "zhang/z100-300-448.gcc",
        "zhang/z200-600-5391.gcc",
        "zhang/z300-800-3196.gcc",
    ],
)
def test_the_benchmark(name, expect_accepted):
    if not (BENCHMARK / name).exists():
        pytest.skip("the public benchmark is not there")
    assert expect_accepted(BENCHMARK / name)["status"] != "bounded"


@pytest.fixture
def sample(prove, generate, tmp_path):
    instance = generate(tmp_path / "sample.gcc", 14, 40, 120)
    return instance, *prove(instance)


def changed(proof, pattern, replacement):
    text, count = re.subn(pattern, replacement, proof.read_text(), count=1, flags=re.MULTILINE)
    assert count == 1
    (other := proof.with_name("changed.vipr")).write_text(text)
    return other


def test_the_audit_refuses_what_is_no_relaxation(sample, generate, tmp_path):
    instance, _, proof = sample
    assert audited(instance, proof)
    for pattern, replacement in [
        (r"^conflict L 1", "conflict L 0"),
        (r"^forest L (\d+)", lambda found: f"forest L {int(found[1]) - 1}"),
        (r"^(forest L \d+ \d+ \d+) 1", r"\1 2"),
        (r"^size E 13", "size E 14"),
        (r"^lower G 0", "lower G 1"),
        (r"^(OBJ min\n\d+\n0 \d+)", r"\g<1>0"),
        (r"^OBJ min", "OBJ max"),
        (r"^tree 13 \d+ 1", "tree 12"),
        (r"\{ asm \}", "{ sol }"),
        (r"^SOL 1\n.*", "SOL 1/2"),
        (r"^RTP range ", "RTP range 0"),
        (r"^DER \d+", r"\g<0> d L 0 OBJ { sol } -1"),
        (r"^RTP(.|\n)*", ""),
    ]:
        assert not audited(instance, changed(proof, pattern, replacement)), pattern
    assert not audited(generate(tmp_path / "other.gcc", 14, 40, 120, seed=2), proof)
    lines = instance.read_text().splitlines()
    (fewer := tmp_path / "fewer.gcc").write_text("\n".join(lines[:-1]).replace("\n120\n", "\n119\n"))
    assert not audited(fewer, proof)


@pytest.mark.skipif(not shutil.which("viprchk"), reason="viprchk is not on the PATH")
def test_viprchk_refuses_a_changed_proof(sample):
    _, result, proof = sample
    weight = result["upper_bound"]
    assert verified(proof) == (weight, weight)
    for pattern, replacement in [
        (r"^RTP .*", f"RTP range {weight + 1} inf"),
        (r"^RTP .*", "RTP infeas"),
        (r"^claim G \d+", f"claim G {weight + 1}"),
        (r"(\{ lin \d\d+ \d+ -?\d+)", r"\g<1>0"),
    ]:
        assert verified(changed(proof, pattern, replacement)) is None, pattern


def test_what_cannot_be_expressed_names_the_way_out(program, generate, tmp_path):
    certificate, proof = tmp_path / "proof.bin", tmp_path / "proof.vipr"
    for instance, command, technique in [
        (generate(tmp_path / "dense.gcc", 14, 40, 200), ["bound", "--method", "sdp"], "sdp"),
        (ROOT / "tests/cases/farm38.gcc", ["solve", "--disable", "search,sdp"], "sat"),
    ]:
        run(program, *command, instance, "--certificate", certificate)
        done = run(program, "convert", instance, "--certificate", certificate, "--output", proof)
        assert (done.returncode, proof.exists()) == (2, False)
        assert done.stderr.endswith(f"--disable {technique}\n")


def test_the_audit_is_short():
    assert len(AUDIT.read_text().splitlines()) < 100
