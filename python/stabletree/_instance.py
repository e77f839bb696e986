"""Instances from files, arrays, NetworkX graphs and pandas data frames."""

import os
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stabletree import _arguments, _core, _sources
from stabletree._core import Error
from stabletree._names import EdgeNames, LabelPair
from stabletree._origins import Origin, Tree

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

Array = TypeVar("Array", bound=NDArray[Any])


class Instance:
    """A weighted graph with conflicts between its edges. It never changes, so its arrays are read-only."""

    _native: _core.Instance
    _origin: Origin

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
        if vertices is not None and _arguments.count("vertices", vertices, _arguments.POSITIONS) == 0:
            raise Error("vertices must be at least 1")
        ends = _arguments.positions("edges", edges, vertices or _arguments.POSITIONS, width=2)
        self._build(name, Origin(range(vertices or int(ends.max(initial=0)) + 1)), ends, weights, conflicts)

    @classmethod
    def from_networkx(
        cls, graph: "nx.Graph[Any]", conflicts: Iterable[Sequence[Any]] = (), *, weight: str = "weight"
    ) -> Self:
        """Each conflict is two edges, such as (("a", "b"), ("c", "d")). Every edge needs the attribute `weight`.

        In a multigraph an edge is (u, v, key); its ends will do where no other edge has them.
        """
        return cls._of(_sources.graph_pieces(graph, conflicts, weight), str(graph.name))

    @classmethod
    def from_pandas(
        cls,
        edges: "pd.DataFrame",
        conflicts: "pd.DataFrame | Iterable[Sequence[Any]] | None" = None,
        *,
        source: Hashable = "source",
        target: Hashable = "target",
        weight: Hashable = "weight",
        id: Hashable | None = None,
        name: str = "",
    ) -> Self:
        """Each row of `edges` is an edge. `id` defaults to the column "id" if there is one; it allows parallel edges.

        `conflicts` has the columns "first" and "second", which hold ids, or index labels where there are no ids; or
        "source1", "target1", "source2" and "target2". Pairs of ids or of edges will do too.
        """
        return cls._of(_sources.frame_pieces(edges, conflicts, source, target, weight, id), name)

    @classmethod
    def _of(cls, pieces: _sources.Pieces, name: str) -> Self:
        number = {label: vertex for vertex, label in enumerate(pieces.origin.labels)}
        ends = np.array([(number[u], number[v]) for u, v in pieces.ends], dtype=np.uint32).reshape(-1, 2)
        instance = cls.__new__(cls)
        instance._build(name, pieces.origin, ends, pieces.weights, pieces.conflicts)
        instance._native.set_names(_texts(pieces.origin.labels), _texts(pieces.origin.ids or ()))
        return instance

    def _build(
        self, name: str, origin: Origin, ends: NDArray[np.uint32], weights: ArrayLike, conflicts: ArrayLike
    ) -> None:
        if not isinstance(name, str):
            raise TypeError(f"name must be a string, not {name!r}")
        if origin.ids is None:
            _refuse_repeats(ends, origin.labels)
        self._origin = origin
        self._native = _core.Instance(
            name,
            len(origin.labels),
            ends,
            _arguments.weights(weights, len(ends)),
            _arguments.positions("conflicts", conflicts, len(ends), width=2),
        )

    @property
    def name(self) -> str:
        return self._native.name

    @property
    def vertices(self) -> int:
        return len(self.labels)

    @property
    def labels(self) -> Sequence[Any]:
        """What the file, the graph or the table calls each vertex."""
        return self._origin.labels

    @property
    def edge_ids(self) -> Sequence[Any] | None:
        """What the table or the multigraph calls each edge, if it has names for them."""
        return self._origin.ids

    @property
    def edges(self) -> NDArray[np.uint32]:
        """The ends of each edge, as positions in `labels`."""
        return _read_only(self._native.edges())

    @property
    def weights(self) -> NDArray[np.float64]:
        """The weight of each edge."""
        return _read_only(self._native.weights())

    @property
    def conflicts(self) -> NDArray[np.uint32]:
        """The conflicts, as pairs of positions in `edges`."""
        return _read_only(self._native.conflicts())

    @cached_property
    def _edge_names(self) -> EdgeNames:
        ends = _labelled(self, slice(None))
        return EdgeNames(ends, self.edge_ids or range(len(ends)))

    def __repr__(self) -> str:
        sizes = f"{self.vertices} vertices, {self._native.edge_count} edges, {self._native.conflict_count} conflicts"
        return f"<stabletree.Instance {self.name!r}: {sizes}>"


def read(path: str | os.PathLike[str], conflicts: str | os.PathLike[str] | None = None) -> Instance:
    """Read a .gcc or .cms file, or a CSV table of edges and one of their `conflicts`; gzipped or not."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a string or a path, not {path!r}")
    if not isinstance(conflicts, str | os.PathLike | None):
        raise TypeError(f"conflicts must be a string or a path, not {conflicts!r}")
    is_table = conflicts is not None or os.fspath(path).lower().removesuffix(".gz").endswith((".csv", ".tsv"))
    instance = Instance.__new__(Instance)
    native = instance._native = _core.read_tables(path, conflicts or "") if is_table else _core.read_instance(path)
    numbers = range(native.first_vertex, native.first_vertex + native.vertices)
    instance._origin = Origin(tuple(native.vertex_names) or numbers, tuple(native.edge_ids) or None)
    return instance


def tree_of(instance: Instance, positions: list[int]) -> Tree:
    weights = instance.weights[positions].tolist()
    return Tree(positions, _labelled(instance, positions), weights, instance._origin.of_edges(positions))


def positions_of(argument: str, instance: Instance, edges: Iterable[Any]) -> list[int]:
    return instance._edge_names.positions(argument, edges)


def checked(instance: Instance) -> Instance:
    if not isinstance(instance, Instance):
        raise TypeError(f"instance must be a stabletree.Instance, not {type(instance).__name__}")
    return instance


def _read_only(array: Array) -> Array:
    array.flags.writeable = False
    return array


def _labelled(instance: Instance, positions: list[int] | slice) -> list[LabelPair]:
    labels = instance.labels
    return [(labels[u], labels[v]) for u, v in instance.edges[positions].tolist()]


def _texts(names: Iterable[Hashable]) -> list[str]:
    """For the engine's messages."""
    return [str(name).encode(errors="backslashreplace").decode() for name in names]


def _refuse_repeats(ends: NDArray[np.uint32], labels: Sequence[Any]) -> None:
    keys = np.sort(ends, axis=1).view(np.uint64).ravel()
    order = np.argsort(keys, kind="stable")
    if len(repeats := np.flatnonzero(np.diff(keys[order]) == 0)):
        first, second = order[repeats[0] : repeats[0] + 2]
        u, v = (labels[end] for end in ends[first])
        raise Error(f"edges[{second}] repeats edges[{first}]: both join {u!r} and {v!r}, and parallel edges need ids")
