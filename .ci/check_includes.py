"""Fails if folders include each other in a circle, or against the order tools, parallel, core."""

import re
import sys
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

LAYERS = ("core", "parallel", "tools")
CHECKER = ("core", "certificate", "check")
SHARED_WITH_CHECKER = (CHECKER, ("core", "io"), ("core", "weights", "exact"))


def faults(root: Path) -> list[str]:
    pairs = {
        (path.relative_to(root).parent.parts, Path(header).parent.parts)
        for layer in LAYERS
        for path in (root / layer).rglob("*.[ch]pp")
        for header in re.findall(rf'#include "((?:{"|".join(LAYERS)})/[^"]+)"', path.read_text())
    }
    found = [
        f"{'/'.join(user)} includes {'/'.join(used)}"
        for user, used in sorted(pairs)
        if LAYERS.index(used[0]) > LAYERS.index(user[0])
    ]
    # The checker must not trust the solver. It shares only what reads an instance and gives its weights as written.
    found += [
        f"the checker includes {'/'.join(used)}"
        for user, used in sorted(pairs)
        if user == CHECKER and not any(used[: len(shared)] == shared for shared in SHARED_WITH_CHECKER)
    ]
    for depth in range(2, 1 + max(len(user) for user, _ in pairs)):  # a folder counts with all that is below it
        graph = defaultdict(set)
        for user, used in pairs:
            if user[:depth] != used[:depth]:
                graph["/".join(user[:depth])].add("/".join(used[:depth]))
        try:
            TopologicalSorter(graph).prepare()
        except CycleError as error:
            found.append("a circle: " + " <- ".join(error.args[1]))
    return found


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or None)
