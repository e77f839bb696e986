"""The model for tight instances, which asks only whether there is a tree.

Variable 3e + 1 chooses edge e, 3e + 2 makes its second end the parent of its first, and 3e + 3 the reverse. Vertex 0
is the root. A literal is a variable or its negative.
"""

import time
from collections.abc import Callable, Collection, Iterator

from bench.instance import Instance
from bench.peers.model import Outcome

Clause = list[int]

Round = Callable[[list[Clause], float], Collection[int] | Outcome]
"""Takes more clauses and the seconds left. Returns the true variables of a model, or else the last word."""


def chosen(edge: int) -> int:
    return 3 * edge + 1


def arc(instance: Instance, edge: int, child: int) -> int:
    return chosen(edge) + (1 if instance.ends[edge][0] == child else 2)


def leaving(instance: Instance, group: Collection[int]) -> Clause:
    return [arc(instance, edge, u) for u in group for edge, v in instance.incident[u] if v not in group]


def first_clauses(instance: Instance) -> Iterator[Clause]:
    """All but the conflicts, and the limit of one parent for each vertex."""
    for x in map(chosen, range(len(instance.ends))):
        yield from ([-x, x + 1, x + 2], [x, -x - 1], [x, -x - 2], [-x - 1, -x - 2])
    yield from ([-chosen(a)] for a, b in instance.conflicts if a == b)
    yield from ([-literal] for literal in leaving(instance, {0}))
    yield from (leaving(instance, {vertex}) for vertex in range(1, instance.vertices))


def _cuts(instance: Instance, parent: dict[int, int]) -> list[Clause]:
    """Some arc leaves each cycle of parents, and some arc leaves all that hangs from it."""
    top = {0: 0}
    cycles = []
    for start in parent:
        path: dict[int, None] = {}
        vertex = start
        while vertex not in top and vertex not in path:
            path[vertex] = None
            vertex = parent[vertex]
        if vertex in path:
            cycles.append((vertex, list(path)[list(path).index(vertex) :]))
        top |= dict.fromkeys(path, top.get(vertex, vertex))
    groups = [group for first, cycle in cycles for group in (set(cycle), {v for v in top if top[v] == first})]
    return [leaving(instance, group) for group in groups]


def decide(instance: Instance, solve: Round, time_limit: float) -> Outcome:
    end = time.perf_counter() + time_limit
    cuts: list[Clause] = []
    while (left := end - time.perf_counter()) > 0:
        model = solve(cuts, left)
        if isinstance(model, Outcome):
            return model
        above = {
            u: next((edge, v) for edge, v in instance.incident[u] if v != u and arc(instance, edge, u) in model)
            for u in range(1, instance.vertices)
        }
        cuts = _cuts(instance, {u: v for u, (_, v) in above.items()})
        if not cuts:
            return Outcome(edges=[edge for edge, _ in above.values()])
    return Outcome()
