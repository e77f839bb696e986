"""The integer programs, written once for all peers. Variable e is edge e; flows come after the edges."""

from collections.abc import Callable
from dataclasses import dataclass, field

from bench.instance import Instance


@dataclass
class Constraint:
    lower: int
    upper: int
    variables: list[int]
    coefficients: list[int]


@dataclass
class Model:
    instance: Instance
    cliques: list[list[int]]
    """At most one edge from each."""
    constraints: list[Constraint] = field(default_factory=list)
    flows: int = 0
    """How many flow variables there are, each from 0 to n - 1."""
    lazy_subtours: bool = False
    """The solver must forbid cycles itself."""

    def add_sum(self, lower: int, upper: int, variables: list[int]) -> None:
        self.constraints.append(Constraint(lower, upper, variables, [1] * len(variables)))

    def rows(self) -> list[Constraint]:
        """The constraints and the cliques together."""
        return self.constraints + [Constraint(0, 1, clique, [1] * len(clique)) for clique in self.cliques]


@dataclass
class Outcome:
    """A peer's last word, in units of the integer weights."""

    infeasible: bool = False
    bound: float = float("-inf")
    edges: list[int] | None = None


Solve = Callable[[], Outcome]
"""The timed part of a peer's work. Each peer's `prepare(model, threads, time_limit)` returns one."""


def stable_set_model(instance: Instance, cliques: list[list[int]]) -> Model:
    """KSTAB(w): the lightest n - 1 edges without a conflict."""
    model = Model(instance, cliques)
    model.add_sum(instance.vertices - 1, instance.vertices - 1, list(range(len(instance.ends))))
    for a, b in instance.conflicts:
        if a == b:
            model.add_sum(0, 0, [a])
    return model


def _with_degrees(instance: Instance, cliques: list[list[int]]) -> Model:
    model = stable_set_model(instance, cliques)
    incident: list[list[int]] = [[] for _ in range(instance.vertices)]
    for edge, ends in enumerate(instance.ends):
        for end in set(ends):
            incident[end].append(edge)
    if instance.vertices > 1:
        for edges in incident:
            model.add_sum(1, len(edges) or 1, edges)
    return model


def subtour_model(instance: Instance, cliques: list[list[int]]) -> Model:
    model = _with_degrees(instance, cliques)
    model.lazy_subtours = True
    return model


def flow_model(instance: Instance, cliques: list[list[int]]) -> Model:
    """Vertex 0 sends one unit to each other vertex over the chosen edges."""
    model = _with_degrees(instance, cliques)
    edges, supply = len(instance.ends), instance.vertices - 1
    model.flows = 2 * edges
    balances = [Constraint(1, 1, [], []) for _ in range(instance.vertices)]
    balances[0].lower = balances[0].upper = -supply
    for edge, (u, v) in enumerate(instance.ends):
        forward, backward = edges + 2 * edge, edges + 2 * edge + 1
        model.constraints.append(Constraint(-supply, 0, [forward, backward, edge], [1, 1, -supply]))
        if u != v:
            for end, sign in ((v, 1), (u, -1)):
                balances[end].variables += [forward, backward]
                balances[end].coefficients += [sign, -sign]
    model.constraints += balances
    return model
