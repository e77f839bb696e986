"""Compare two builds in interleaved, paired runs."""

import argparse
from pathlib import Path
from statistics import geometric_mean, median

from bench.answer import Answer, cross_check
from bench.program import Result, positive_integer, run_stabletree
from bench.tables import Row, print_table, write_csv


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", type=Path, help="a stabletree program")
    parser.add_argument("new", type=Path, help="another")
    parser.add_argument("command", help='in quotes, such as "solve --threads 1"')
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--repeats", type=positive_integer, default=4, help="pairs of runs for each file; default: 4")
    parser.add_argument("--output", type=Path, help="also write the table as CSV")


def _run_pairs(arguments: argparse.Namespace, file: Path) -> dict[str, list[Result]]:
    runs: dict[str, list[Result]] = {"old": [], "new": []}
    for repeat in range(arguments.repeats):
        for build in sorted(runs, reverse=repeat % 2 == 0):  # Neither always goes first and warms the caches.
            runs[build].append(run_stabletree(getattr(arguments, build), arguments.command, file))
        cross_check(file.stem, {build: Answer.of(results[-1]) for build, results in runs.items()})
    return runs


def _columns(runs: dict[str, list[Result]]) -> Row:
    columns: dict[str, object] = {}
    for build, results in runs.items():
        columns[f"{build}_seconds"] = median(result["seconds"] for result in results)
        columns[f"{build}_nodes_per_second"] = median(
            result["stats"].get("nodes", 0) / result["seconds"] for result in results
        )
        columns[f"{build}_lower"] = median(Answer.of(result).lower for result in results)
        columns[f"{build}_upper"] = median(Answer.of(result).upper for result in results)
    return columns


def run(arguments: argparse.Namespace) -> None:
    rows: list[Row] = []
    speed_ups = []
    for file in arguments.files:
        runs = _run_pairs(arguments, file)
        # The time of a run that the clock stopped says nothing about its speed.
        ratios = [
            old["seconds"] / new["seconds"]
            for old, new in zip(runs["old"], runs["new"], strict=True)
            if "time_limit" not in {old["stop"], new["stop"]}
        ]
        speed_up = median(ratios) if ratios else None
        spread = {"least": min(ratios, default=None), "most": max(ratios, default=None)}
        rows.append({"instance": file.stem, "speed_up": speed_up, **spread, **_columns(runs)})
        if speed_up:
            speed_ups.append(speed_up)
    print_table(rows)
    if arguments.output:
        write_csv(arguments.output, rows)
    if speed_ups:
        print(f"Speed-up of new over old: {geometric_mean(speed_ups):.3f} (geometric mean of {len(speed_ups)})")
