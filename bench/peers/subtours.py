"""Separation of the subtour constraints x(E(S)) <= |S| - 1."""

from collections.abc import Sequence

from bench.instance import Instance

TOLERANCE = 1e-4
"""Well above the solver's feasibility tolerance, so that a cut that it has is never found again."""


def violated_subtours(instance: Instance, values: Sequence[float]) -> list[set[int]]:
    """Join vertices along edges of falling value, and return the smallest groups that hold too much.

    This is exact for integer points, and a heuristic for fractional ones.
    """
    support = sorted((edge for edge, value in enumerate(values) if value > 0), key=values.__getitem__, reverse=True)
    group_of = list(range(instance.vertices))
    members = [[vertex] for vertex in group_of]
    inside = [0.0] * instance.vertices
    between: list[dict[int, float]] = [{} for _ in group_of]
    for edge in support:
        u, v = instance.ends[edge]
        if u == v:
            inside[u] += values[edge]
        else:
            between[u][v] = between[v][u] = values[edge]
    cut = [value > TOLERANCE for value in inside]
    found = [{vertex} for vertex in group_of if cut[vertex]]
    for edge in support:
        small, large = sorted((group_of[end] for end in instance.ends[edge]), key=lambda group: len(members[group]))
        if small == large:
            continue
        inside[large] += inside[small] + between[large].pop(small)
        for other, value in between[small].items():
            if other != large:
                del between[other][small]
                between[large][other] = between[other][large] = between[large].get(other, 0) + value
        for vertex in members[small]:
            group_of[vertex] = large
        members[large] += members[small]
        cut[large] |= cut[small]
        if not cut[large] and inside[large] > len(members[large]) - 1 + TOLERANCE:
            cut[large] = True
            found.append(set(members[large]))
    return found
