"""Means, and tables on the terminal and in files."""

import csv
import statistics
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

Row = Mapping[str, object]


def shifted_geometric_mean(values: Iterable[float], shift: float) -> float:
    return statistics.geometric_mean(value + shift for value in values) - shift


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{round(value, 4):.12g}"
    return "" if value is None else str(value)


def print_table(rows: Sequence[Row]) -> None:
    """Print rows that have the same keys as Markdown."""
    if not rows:
        return
    lines = [list(rows[0]), ["---"] * len(rows[0]), *([_cell(value) for value in row.values()] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("| " + " | ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)) + " |")
    print()


def read_csv(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def write_csv(path: Path, rows: Sequence[Row]) -> None:
    """Replace the file in one step, so that an interruption loses nothing."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(path.name + ".part")
    with draft.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    draft.replace(path)
