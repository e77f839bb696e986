"""Usage: audit_vipr.py INSTANCE PROOF.vipr, where the instance is a .gcc or .cms file.

Exits with 0 if every conflict-free spanning tree satisfies the proof's model, at its true weight, and each solution
that the proof lists is such a tree. What viprchk then verifies about the model holds for the instance.
"""

import gzip
import re
import sys
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain, islice
from pathlib import Path


def need(condition: object, fault: str) -> None:
    if not condition:
        sys.exit(f"refused: {fault}")


def read_instance(path: str) -> tuple[int, list[tuple[int, int]], list[Fraction], set[frozenset[int]]]:
    with (gzip.open if path.endswith(".gz") else open)(path, "rt", encoding="utf-8-sig", errors="replace") as file:
        lines = [fields for line in file if (fields := line.split("#")[0].split())]
    words = chain.from_iterable(lines if all(word.isdigit() for word in lines[0]) else lines[1:])  # without a name
    n, m, _ = map(int, islice(words, 3))
    triples = [(int(next(words)), int(next(words)), Fraction(next(words))) for _ in range(m)]
    place = {frozenset((u, v)): position for position, (u, v, _) in enumerate(triples)}
    need(len(place) == m and len({*chain(*place)}) <= n, "the instance repeats an edge, or has too many vertices")
    named = (place[frozenset(map(int, ends))] for ends in zip(words, words, strict=True))
    conflicts = {frozenset(pair) for pair in zip(named, named, strict=True)}
    return n, [(u, v) for u, v, _ in triples], [weight for _, _, weight in triples], conflicts


def largest_forest(edges: Iterable[tuple[int, int]]) -> int:
    parent: dict[int, int] = {}

    def root(vertex: int) -> int:
        while vertex in parent:
            parent[vertex] = vertex = parent.get(parent[vertex], parent[vertex])
        return vertex

    for u, v in edges:
        if root(u) != root(v):
            parent[root(u)] = root(v)
    return len(parent)


def number(word: str) -> int | Fraction:
    need(re.fullmatch(r"-?(0|[1-9][0-9]*)(/[1-9][0-9]*)?", word), f"{word} is not a plain number")
    return Fraction(word) if "/" in word else int(word)


def vector(words: Iterator[str], m: int) -> dict[int, int | Fraction]:
    pairs = [(int(number(next(words))), number(next(words))) for _ in range(int(number(next(words))))]
    need(len(dict(pairs)) == len(pairs) and all(0 <= edge < m for edge, _ in pairs), "a variable is wrong")
    return {edge: value for edge, value in pairs if value != 0}


def plain(line: str) -> str:
    need("sol" not in line and line.strip("\n").isprintable(), "it uses the unsafe rule sol, or a control character")
    return line


def audit(instance: str, lines: Iterator[str]) -> str:
    n, edges, weights, conflicts = read_instance(instance)
    m, words = len(edges), chain.from_iterable(map(str.split, lines))

    def expect(*wanted: object) -> None:
        need([*islice(words, len(wanted))] == [*map(str, wanted)], f"the section {wanted[0]} does not fit the instance")

    expect("VER", "1.0", "VAR", m, *(f"x{edge}" for edge in range(m)), "INT", m, *range(m), "OBJ", "min")
    need(vector(words, m) == {e: w for e, w in enumerate(weights) if w != 0}, "the objective is not the weight")
    expect("CON")
    row_count, _ = (int(number(word)) for word in islice(words, 2))
    for index in range(row_count):
        name, sense, limit, row = next(words), next(words), number(next(words)), vector(words, m)
        most = len(row) - 1 if frozenset(row) in conflicts else largest_forest(edges[edge] for edge in row)
        holds = {"L": limit >= most, "G": limit <= 0, "E": len(row) == m and limit == n - 1}.get(sense)
        need(name.isalpha() and holds and set(row.values()) <= {1}, f"a tree may break the row {index}, {name}")
    expect("RTP")
    claim = "there is no tree" if next(words) == "infeas" else f"the optimum is from {next(words)} to {next(words)}"
    expect("SOL")
    for _ in range(int(number(next(words)))):
        name, tree = next(words), vector(words, m)
        spans = len(tree) == n - 1 == largest_forest(edges[edge] for edge in tree) and set(tree.values()) <= {1}
        need(spans and not any(pair <= tree.keys() for pair in conflicts), f"{name} is no conflict-free spanning tree")
    expect("DER")
    all(lines)  # so that `plain` sees them
    return claim


if __name__ == "__main__":
    try:
        _, instance_path, proof_path = sys.argv
        with Path(proof_path).open(encoding="ascii", newline="\n") as proof:
            print(f"accepted: if viprchk verifies this file, {audit(instance_path, map(plain, proof))}")
    except (OSError, ValueError, LookupError, StopIteration) as error:
        sys.exit(f"refused: {error!r}\n{__doc__}")
