"""Instances from files, arrays and NetworkX graphs."""

import os
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stabletree import _arguments, _core
from stabletree._core import Error

if TYPE_CHECKING:
    import networkx as nx

LabelPair = tuple[Hashable, Hashable]


class Instance:
    """A weighted graph with conflicts between its edges. It never changes, so threads may share it."""

    _native: _core.Instance
    _labels: Sequence[Any]

    def __init__(
        self,
        edges: ArrayLike,
        weights: ArrayLike,
        conflicts: ArrayLike = (),
        *,
        vertices: int | None = None,
        name: str = "",
    ) -> None:
        """`edges` are pairs of vertices, counted from 0; `conflicts` are pairs of positions in `edges`.

        A float weight means its shortest decimal form, as it would in a file. `vertices` defaults to one
        more than the highest end.
        """
        if not isinstance(name, str):
            raise TypeError(f"name must be a string, not {name!r}")
        if vertices is not None and _arguments.count("vertices", vertices, _arguments.POSITIONS) == 0:
            raise Error("vertices must be at least 1")
        ends = _arguments.positions("edges", edges, vertices or _arguments.POSITIONS, width=2)
        _refuse_repeats(ends)
        self._labels = range(vertices or int(ends.max(initial=0)) + 1)
        self._native = _core.Instance(
            name,
            len(self._labels),
            ends,
            _arguments.reals("weights", weights, len(ends)),
            _arguments.positions("conflicts", conflicts, len(ends), width=2),
        )

    @classmethod
    def from_networkx(
        cls, graph: "nx.Graph[Any]", conflicts: Iterable[tuple[LabelPair, LabelPair]] = (), *, weight: str = "weight"
    ) -> Self:
        """Each conflict is two edges, such as (("a", "b"), ("c", "d")). Every edge needs the attribute `weight`."""
        if not hasattr(graph, "is_multigraph") or graph.is_multigraph() or graph.is_directed():
            raise TypeError(f"graph must be an undirected networkx.Graph, not {type(graph).__name__}")
        if len(graph) == 0:
            raise Error("graph has no vertices")
        number = {label: vertex for vertex, label in enumerate(graph)}
        edges = list(graph.edges(data=weight))
        for u, v, value in edges:
            if value is None:
                raise Error(f"graph: edge {(u, v)!r} has no attribute {weight!r}; name another with `weight`")
        position = _edge_positions((u, v) for u, v, _ in edges)
        instance = cls(
            [(number[u], number[v]) for u, v, _ in edges],
            [value for _, _, value in edges],
            [_look_up("conflicts", position, pair) for pair in _iterate("conflicts", conflicts)],
            vertices=len(number),
            name=str(graph.name),
        )
        instance._labels = tuple(number)
        return instance

    @property
    def name(self) -> str:
        return self._native.name

    @property
    def vertices(self) -> int:
        return len(self._labels)

    @property
    def labels(self) -> Sequence[Any]:
        """What the file or the graph calls each vertex."""
        return self._labels

    @property
    def edges(self) -> NDArray[np.uint32]:
        """A copy of the ends of each edge, as positions in `labels`."""
        return self._native.edges()

    @property
    def weights(self) -> NDArray[np.float64]:
        """A copy of the weight of each edge."""
        return self._native.weights()

    @property
    def conflicts(self) -> NDArray[np.uint32]:
        """A copy of the conflicts, as pairs of positions in `edges`."""
        return self._native.conflicts()

    def __repr__(self) -> str:
        sizes = f"{self.vertices} vertices, {self._native.edge_count} edges, {self._native.conflict_count} conflicts"
        return f"<stabletree.Instance {self.name!r}: {sizes}>"


def read(path: str | os.PathLike[str]) -> Instance:
    """Read a .gcc or .cms file, gzipped or not."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a string or a path, not {path!r}")
    instance = Instance.__new__(Instance)
    native = instance._native = _core.read_instance(path)
    instance._labels = range(native.first_vertex, native.first_vertex + native.vertices)
    return instance


def labelled_edges(instance: Instance, positions: Sequence[int] | slice) -> list[tuple[Any, Any]]:
    return [(instance.labels[u], instance.labels[v]) for u, v in instance.edges[positions].tolist()]


def positions_of(name: str, instance: Instance, pairs: Iterable[LabelPair]) -> list[int]:
    return _look_up(name, _edge_positions(labelled_edges(instance, slice(None))), pairs)


def _edge_positions(pairs: Iterable[LabelPair]) -> dict[LabelPair, int]:
    return {pair: position for position, (u, v) in enumerate(pairs) for pair in ((u, v), (v, u))}


def _iterate(name: str, values: Iterable[Any]) -> Iterable[Any]:
    if not isinstance(values, Iterable):
        raise TypeError(f"{name} must hold edges, not {values!r}")
    return values


def _look_up(name: str, position: dict[LabelPair, int], pairs: Iterable[LabelPair]) -> list[int]:
    found = []
    for pair in _iterate(name, pairs):
        try:
            u, v = pair
            found.append(position[u, v])
        except (KeyError, TypeError, ValueError):
            raise Error(f"{name}: {pair!r} is not an edge") from None
    return found


def _refuse_repeats(ends: NDArray[np.uint32]) -> None:
    keys = np.sort(ends, axis=1).view(np.uint64).ravel()
    order = np.argsort(keys, kind="stable")
    if len(repeats := np.flatnonzero(np.diff(keys[order]) == 0)):
        raise Error(f"edges[{order[repeats[0] + 1]}] repeats edges[{order[repeats[0]]}]")
