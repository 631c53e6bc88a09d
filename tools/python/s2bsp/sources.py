"""Sees each kind of Python data as columns with titles. No column is converted here."""
from __future__ import annotations

import sys
from dataclasses import dataclass
from operator import itemgetter, methodcaller
from typing import Any, Iterable, Mapping, Sequence

from .columns import is_a
from .errors import fault


@dataclass
class Data:
    columns: list[Any]  # each is fit for columns.column_of()
    titles: list[str] | None = None
    is_undirected: bool = False
    vertices: Any = None  # of a graph, also those without edges
    index: Any = None  # of a frame, for messages


def is_graph(source: object) -> bool:
    return is_a(source, "networkx", "Graph") or is_a(source, "igraph", "Graph") or (
        "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(source)))


def is_frame(source: object) -> bool:
    return is_a(source, "pandas", "DataFrame", "Series")


def _is_column(value: object) -> bool:
    return is_a(value, "numpy", "ndarray") or is_a(value, "pandas", "Series", "Index")


# ---- Graphs. `wanted` names the columns of the table, or is None if there is no table yet. ----

def _attributes(wanted: Sequence[str] | None, known: Iterable[Any]) -> list[str]:
    """For each column after the ends, the attribute of its name. The first may be `weight`."""
    names = {name.lower(): name for name in known if isinstance(name, str)}
    if wanted is None:
        return [names["weight"]] if "weight" in names else []
    found = []
    for place, column in enumerate(wanted[2:]):
        if column.lower() not in names and place > 0:
            break
        found.append(names.get(column.lower(), names.get("weight", "weight")))
    return found


def _graph(vertices: Any, ends: list[Any], values: dict[str, Any], is_directed: bool) -> Data:
    return Data([*ends, *values.values()], ["source", "target", *values], not is_directed, vertices)


def _of_networkx(graph: Any, wanted: Sequence[str] | None) -> Data:
    edges = list(graph.edges(data=True))
    sources, targets, records = (list(map(itemgetter(place), edges)) for place in range(3))
    values = {name: list(map(methodcaller("get", name, None if place else 1), records))
              for place, name in enumerate(_attributes(wanted, set().union(*records)))}
    return _graph(list(graph), [sources, targets], values, graph.is_directed())


def _of_igraph(graph: Any, wanted: Sequence[str] | None) -> Data:
    edges = graph.get_edgelist()
    ends = [list(map(itemgetter(place), edges)) for place in range(2)]
    vertices = list(range(graph.vcount()))
    if "name" in graph.vs.attributes():
        vertices = graph.vs["name"]
        ends = [list(map(vertices.__getitem__, end)) for end in ends]
    known = graph.es.attributes()
    values = {name: graph.es[name] if name in known else [1] * len(edges)
              for name in _attributes(wanted, known)}
    return _graph(vertices, ends, values, graph.is_directed())


def _of_sparse(matrix: Any) -> Data:
    """Repeated entries add up, as they do in scipy. One that is 0 is no edge."""
    entries = matrix.tocsr(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    entries = entries.tocoo()
    return _graph(sys.modules["numpy"].arange(max(matrix.shape)), [entries.row, entries.col],
                  {"weight": entries.data}, True)


def _of_graph(graph: Any, wanted: Sequence[str] | None) -> Data:
    data = (_of_networkx(graph, wanted) if is_a(graph, "networkx", "Graph") else
            _of_igraph(graph, wanted) if is_a(graph, "igraph", "Graph") else _of_sparse(graph))
    return Data([data.vertices]) if wanted and len(wanted) == 1 else data


# ---- Tables ----

def _of_frame(frame: Any, wanted: Sequence[str] | None) -> Data:
    """An index counts, as the first columns, only if it has a name."""
    index = frame.index
    if frame.ndim == 1:
        pairs = [(frame.name, frame)]
    else:
        pairs = [(title, frame.iloc[:, place]) for place, title in enumerate(frame.columns)]
    if frame.ndim == 2 or not wanted or len(wanted) > 1:
        titles = [title for title, _ in pairs]
        pairs[:0] = [(name, index.get_level_values(level)) for level, name in enumerate(index.names)
                     if name is not None and name not in titles]
    has_titles = any(isinstance(title, str) for title, _ in pairs)
    return Data([column for _, column in pairs],
                [str(title) for title, _ in pairs] if has_titles else None, index=index)


def _of_array(values: Any) -> Data:
    if values.dtype.names:
        return Data([values[name] for name in values.dtype.names], list(values.dtype.names))
    if is_a(values, "numpy", "matrix"):
        values = values.A
    return Data(list(values.T) if values.ndim == 2 else [values])


def _of_mapping(mapping: Mapping[Any, Any], table: str) -> Data:
    """Titles with their columns, or else keys with their values."""
    values = list(mapping.values())
    if values and all(isinstance(title, str) for title in mapping) and all(
            _is_column(value) or isinstance(value, (list, tuple, range)) for value in values):
        if any(isinstance(value, list) and len(value) < len(mapping) and any(
                isinstance(item, str) and item in mapping for item in value) for value in values):
            raise fault(f"the data for {table} looks like lists of neighbours; give it as "
                        "networkx.DiGraph(data), or if it is columns, as a frame")
        return Data(values, list(mapping))
    keys = _of_rows(list(mapping), table).columns
    return Data([*keys, values] if values else [])


def _of_rows(rows: Sequence[Any], table: str) -> Data:
    if not rows or _is_column(rows[0]):
        return Data(list(rows))
    if not isinstance(rows[0], (tuple, list, dict)):
        return Data([rows])
    first = rows[0]
    shapes = (dict,) if isinstance(first, dict) else (tuple, list)
    if not all(issubclass(kind, shapes) for kind in set(map(type, rows))) or (
            len(set(map(len, rows))) > 1):
        row = next(place for place, row in enumerate(rows)
                   if not issubclass(type(row), shapes) or len(row) != len(first))
        raise fault(f"the data for {table}: row {row + 1} is {repr(rows[row])[:60]}, "
                    f"but the first has {len(first)} values")
    if isinstance(first, dict):
        return Data([list(map(methodcaller("get", key), rows)) for key in first],
                    list(map(str, first)))
    return Data([list(map(itemgetter(place), rows)) for place in range(len(first))],
                list(getattr(first, "_fields", [])) or None)


def data_of(source: Any, table: str, wanted: Sequence[str] | None) -> Data:
    if is_graph(source):
        return _of_graph(source, wanted)
    if is_frame(source):
        return _of_frame(source, wanted)
    if is_a(source, "numpy", "ndarray") and source.ndim > 0:
        return _of_array(source)
    if isinstance(source, dict):
        return _of_mapping(source, table)
    if not isinstance(source, Iterable) or isinstance(source, bytes):
        raise fault(f"{table} is a table, and takes a path, a frame, arrays, a graph or rows; "
                    f"it was given {repr(source)[:40]}")
    return _of_rows(source if isinstance(source, (list, tuple)) else list(source), table)
