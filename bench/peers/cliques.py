"""Maximal cliques that cover every conflict: the rows that a careful modeller would give a solver."""

from collections import defaultdict
from collections.abc import Iterable


def cover_with_cliques(conflicts: Iterable[tuple[int, int]]) -> list[list[int]]:
    """Grow each uncovered conflict to a maximal clique, preferring members that cover more new conflicts."""
    neighbours: dict[int, set[int]] = defaultdict(set)
    for a, b in conflicts:
        if a != b:
            neighbours[a].add(b)
            neighbours[b].add(a)
    uncovered = {edge: set(others) for edge, others in neighbours.items()}
    cliques = []
    for first, partners in uncovered.items():
        while partners:
            clique = [first, partners.pop()]
            gains = dict.fromkeys(neighbours[first] & neighbours[clique[1]], 0)
            joined = clique[:]
            while gains:
                for member in joined:
                    for edge in gains.keys() & uncovered[member]:
                        gains[edge] += 1
                best = max(gains, key=gains.__getitem__)
                clique.append(best)
                joined = [best]
                gains = {edge: gain for edge, gain in gains.items() if edge in neighbours[best]}
            for member in clique:
                uncovered[member].difference_update(clique)
            cliques.append(sorted(clique))
    return cliques
