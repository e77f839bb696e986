"""Usage: audit_vipr.py INSTANCE.gcc PROOF.vipr. Exits with 0 if every conflict-free spanning tree satisfies the proof's
model, at its true weight, and its solution is such a tree. What viprchk verifies then holds for the instance."""

import gzip
import re
import sys
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import chain, islice
from pathlib import Path


def need(condition: object, fault: str) -> None:
    if not condition:
        sys.exit(f"refused: {fault}")


def read_instance(path: str) -> tuple[int, list[tuple[int, int]], dict[int, Fraction], set[frozenset[int]]]:
    with (gzip.open if path.endswith(".gz") else open)(path, "rt", encoding="utf-8-sig", errors="replace") as file:
        lines = [fields for line in file if (fields := line.split("#")[0].split())]
    words = chain.from_iterable(lines if all(word.isdigit() for word in lines[0]) else lines[1:])  # without a name
    n, m, _ = map(int, islice(words, 3))
    triples = [(int(next(words)), int(next(words)), Fraction(next(words))) for _ in range(m)]
    place = {frozenset((u, v)): position for position, (u, v, _) in enumerate(triples)}
    need(len(place) == m and len({*chain(*place)}) <= n, "the instance repeats an edge, or has too many vertices")
    named = (place[frozenset(map(int, ends))] for ends in zip(words, words, strict=True))
    conflicts = {frozenset(pair) for pair in zip(named, named, strict=True)}
    return n, [(u, v) for u, v, _ in triples], {e: w for e, (_, _, w) in enumerate(triples)}, conflicts


def largest_forest(edges: Iterable[tuple[int, int]]) -> int:
    parent: dict[int, int] = {}

    def root(vertex: int) -> int:
        while vertex in parent:
            parent[vertex] = vertex = parent.get(parent[vertex], parent[vertex])
        return vertex

    for u, v in edges:
        if (first := root(u)) != (second := root(v)):
            parent[first] = second
    return len(parent)


def number(word: str) -> Fraction:
    need(re.fullmatch(r"-?(0|[1-9][0-9]*)(/[1-9][0-9]*)?", word), f"{word} is not a plain number")
    return Fraction(word)


@cache
def count(word: str) -> int:
    need(re.fullmatch(r"0|[1-9][0-9]{0,8}", word), f"{word} is not a plain count")
    return int(word)


def vector(words: Iterator[str], m: int, *, ones: bool = True) -> dict[int, str]:
    terms = dict(pairs := [(count(next(words)), next(words)) for _ in range(count(next(words)))])
    need(len(terms) == len(pairs) and max(terms, default=-1) < m, "a variable is repeated or unknown")
    need(not ones or {*terms.values()} <= {"1"}, "a coefficient is not 1")
    return terms


def audit(instance: str, lines: Iterator[str]) -> str:
    n, edges, weights, conflicts = read_instance(instance)
    m, words = len(edges), chain.from_iterable(line.strip("\n").split(" ") for line in lines)

    def expect(*wanted: object) -> None:
        need([*islice(words, len(wanted))] == [*map(str, wanted)], f"the section {wanted[0]} does not fit the instance")

    expect("VER", "1.0", "VAR", m, *(f"x{edge}" for edge in range(m)), "INT", m, *range(m), "OBJ", "min")
    need({e: number(w) for e, w in vector(words, m, ones=False).items()} == weights, "the objective is not the weight")
    expect("CON")
    rows, _ = map(count, islice(words, 2))
    for index in range(rows):
        name, sense, limit, row = next(words), next(words), count(next(words)), vector(words, m)
        most = len(row) - 1 if frozenset(row) in conflicts else largest_forest(edges[edge] for edge in row)
        holds = {"L": limit >= most, "G": limit == 0, "E": len(row) == m and limit == n - 1}.get(sense)
        need(name.isalpha() and holds, f"a tree may break the row {index}, {name}")
    need((claim := [*islice(words, 2)]) in (["RTP", "infeas"], ["RTP", "range"]), "there is no claim")
    ends = [end if end == "inf" else number(end) for end in islice(words, 2 if "range" in claim else 0)]
    expect("SOL")
    for _ in range(count(next(words))):
        expect("tree")
        tree = {*vector(words, m)}
        need(len(tree) == n - 1 == largest_forest(edges[edge] for edge in tree), "the solution is no spanning tree")
        need(not any(pair <= tree for pair in conflicts), "the solution holds a conflict")
    expect("DER")
    need(not any("sol" in word for word in words), "it uses the rule sol, with which viprchk can accept a false range")
    return f"the optimum is from {ends[0]} to {ends[1]}" if ends else "there is no tree"


if __name__ == "__main__":
    try:
        _, instance_path, proof_path = sys.argv
        with Path(proof_path).open(encoding="ascii", newline="\n") as proof:
            print(f"accepted: if viprchk verifies this file, {audit(instance_path, proof)}")
    except (OSError, ValueError, LookupError, StopIteration) as error:
        sys.exit(f"refused: {error!r}\n{__doc__}")
