"""Merge runs into the table of our best bounds, and keep each tree that beats the list."""

import argparse
import json
import math
import re
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from bench.answer import Answer, cross_check
from bench.instance import read_instance
from bench.program import ROOT, BenchError, Result, add_program_argument, run_stabletree
from bench.tables import read_csv, write_csv

LISTED = ["listed_status", "listed_lower", "listed_upper"]
LOWER = ["lower_bound", "lower_command", "lower_seconds", "lower_threads", "certificate"]
UPPER = ["upper_bound", "upper_command", "upper_seconds", "upper_threads"]
COLUMNS = ["instance", *LISTED, "status", *LOWER, *UPPER, "vipr"]

Row = dict[str, str]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("command", help='in quotes, such as "solve --time-limit 600"')
    parser.add_argument("files", nargs="+", type=Path, help="instance files")
    add_program_argument(parser)
    parser.add_argument(
        "--results",
        type=Path,
        metavar="FOLDER",
        help="run nothing: take NAME.json, and NAME.cert if it is there, as the command made them earlier",
    )
    parser.add_argument("--certify", action="store_true", help="have each run write a certificate, and check it")
    parser.add_argument("--vipr", action="store_true", help="also have viprchk and the audit verify that certificate")
    parser.add_argument("--folder", type=Path, default=ROOT / "instances", help="holds the table and trees/")
    parser.add_argument("--reference", type=Path, help="default: reference.csv in that folder")


def _number(text: str, default: float) -> float:
    return float(text) if text else default


def _recorded(row: Row) -> Answer:
    return Answer(row["status"], 0, _number(row["lower_bound"], -math.inf), _number(row["upper_bound"], math.inf))


def _text(value: float | None) -> str:
    return "" if value is None else repr(value).removesuffix(".0")


def merge(row: Row, result: Result, command: str, *, certified: bool) -> None:
    """Keep the better of each bound. Among equal lower bounds a certified one wins, and then the quicker."""
    old, new = _recorded(row), Answer.of(result)
    cross_check(row["instance"], {"the table": old, "this run": new})
    source = [f"stabletree {command}", f"{new.seconds:.3f}", str(result["threads"])]
    old_rank = (old.lower, row["certificate"] == "checked", -_number(row["lower_seconds"], math.inf))
    if (new.lower, certified, -new.seconds) > old_rank:
        row.update(zip(LOWER, [_text(new.lower_bound), *source, "checked" if certified else "unchecked"], strict=True))
    if new.upper_bound is not None and (new.upper, new.seconds) < (old.upper, _number(row["upper_seconds"], math.inf)):
        row.update(zip(UPPER, [_text(new.upper_bound), *source], strict=True))
    lower, upper = max(old.lower, new.lower), min(old.upper, new.upper)
    row["status"] = "infeasible" if lower == math.inf else "optimal" if lower == upper else "open"


def _certified(program: Path, file: Path, certificate: Path, answer: Answer) -> bool:
    """Does the certificate prove all that the run claims? One that the checker rejects is an error."""
    if not certificate.exists():
        return False
    line = [str(program.absolute()), "check", str(file), "--certificate", str(certificate)]
    done = subprocess.run(line, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise BenchError(f"{certificate}: {(done.stderr or done.stdout).strip()}")
    verdict = re.match(r"valid: (?:infeasible|(?:optimal, with weight|lower bound) (-?[\d.]+))", done.stdout)
    if verdict is None:
        raise BenchError(f"{certificate}: unexpected verdict: {done.stdout.strip()}")
    return _number(verdict[1] or "", math.inf) >= answer.lower


def _verify_outside(program: Path, file: Path, certificate: Path, answer: Answer) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        proof = Path(scratch) / "proof.vipr"
        lines: list[list[str | Path]] = [
            [program.absolute(), "convert", file, "--certificate", certificate, "--output", proof],
            [sys.executable, ROOT / "tools/audit_vipr.py", file, proof],
            ["viprchk", proof],
        ]
        for line in lines:
            done = subprocess.run(line, capture_output=True, text=True, check=False)
            if done.returncode != 0:
                raise BenchError(f"{file}: {line[0]}: {(done.stderr or done.stdout).strip()[-300:]}")
    found = re.search(r"Successfully verified (?:infeasibility|optimal value range \[([-\d/]+),)", done.stdout)
    if found is None or (float(Fraction(found[1])) if found[1] else math.inf) < answer.lower:
        raise BenchError(f"{file}: viprchk did not verify the run's bound")


def _mark_verified(row: Row, answer: Answer) -> None:
    if row["vipr"] not in ("optimal", "infeasible"):
        row["vipr"] = answer.status if answer.closed else _text(max(answer.lower, _number(row["vipr"], -math.inf)))


def _obtain(arguments: argparse.Namespace, file: Path) -> tuple[Result, bool]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.results or Path(scratch)
        certificate = folder / f"{file.stem}.cert"
        if arguments.results:
            result = json.loads((folder / f"{file.stem}.json").read_text())
        else:
            options = ["--certificate", certificate] if arguments.certify or arguments.vipr else []
            result = run_stabletree(arguments.program, arguments.command, file, *options)
        if arguments.vipr:
            _verify_outside(arguments.program, file, certificate, Answer.of(result))
        return result, _certified(arguments.program, file, certificate, Answer.of(result))


def _verify_tree(file: Path, result: Result) -> None:
    instance = read_instance(file)
    tree = instance.positions(result["tree"])
    if not instance.is_stable_tree(tree) or instance.weight(tree) != result["upper_bound"]:
        raise BenchError(f"{file}: the result holds no conflict-free tree of weight {result['upper_bound']}")


def _write_tree(path: Path, result: Result) -> None:
    path.parent.mkdir(exist_ok=True)
    edges = "".join(f"{u} {v}\n" for u, v in result["tree"])
    path.write_text(f"# {path.stem}, weight {_text(result['upper_bound'])}\n{edges}")


def _print_totals(rows: list[Row]) -> None:
    listed_open = [(row, _recorded(row)) for row in rows if row["listed_status"] == "open"]
    closed = sum(ours.closed for _, ours in listed_open)
    raised = sum(ours.lower > math.ceil(_number(row["listed_lower"], 0)) for row, ours in listed_open)
    lighter = sum(ours.upper < _number(row["listed_upper"], math.inf) for row, ours in listed_open)
    print(f"Of {len(listed_open)} listed as open: {closed} closed, {raised} bounds raised, {lighter} lighter trees")


def run(arguments: argparse.Namespace) -> None:
    path = arguments.folder / "best_bounds.csv"
    reference = {row["instance"]: row for row in read_csv(arguments.reference or arguments.folder / "reference.csv")}
    table = {row["instance"]: dict.fromkeys(COLUMNS, "") | row for row in (read_csv(path) if path.exists() else [])}
    for file in arguments.files:
        name = file.stem
        if name not in reference:
            raise BenchError(f"{file}: the reference table has no instance {name}")
        if arguments.results and not (arguments.results / f"{name}.json").exists():
            continue
        result, certified = _obtain(arguments, file)
        if result["tree"] is not None:
            _verify_tree(file, result)
        listed, answer = reference[name], Answer.of(result)
        listed_upper = _number(listed["listed_upper"], math.inf)
        cross_check(name, {"this run": answer, "the list": Answer("bounded", 0, None, listed_upper)})
        if answer.upper < _number(listed["listed_lower"], -math.inf):
            print(f"{name}: a verified tree of {answer.upper} is lighter than the listed lower bound")

        row = table.setdefault(name, dict.fromkeys(COLUMNS, "") | {"instance": name})
        row.update(zip(LISTED, [listed["status"], listed["listed_lower"], listed["listed_upper"]], strict=True))
        lightest = min(listed_upper, _recorded(row).upper)
        merge(row, result, arguments.command, certified=certified)
        if arguments.vipr:
            _mark_verified(row, answer)
        if answer.upper < lightest:
            _write_tree(arguments.folder / "trees" / f"{name}.sol", result)
        write_csv(path, [table[known] for known in reference if known in table])
        print(f"{name}: {row['status']} [{row['lower_bound']}, {row['upper_bound']}]", flush=True)
    _print_totals(list(table.values()))
