"""Shortest and longest paths, and topological order."""
from __future__ import annotations

from operator import itemgetter
from typing import Any, Iterator

import networkx as nx

from ..errors import Error
from ..session import Session
from .graphs import Numbered, decline_if


def _number_of(graph: Numbered, source: Any) -> int:
    if source not in graph.graph:
        raise nx.NodeNotFound(f"Node {source} not found in graph")
    return graph.number[source]


def _nearest_first(graph: Numbered, algorithm: str, source: Any, cutoff: Any) -> dict[Any, float]:
    start = _number_of(graph, source)
    rows = sorted(graph.run(algorithm, source=start), key=itemgetter(1))
    return {graph.nodes[vertex]: graph.length(length) for vertex, length in rows
            if cutoff is None or length <= cutoff or vertex == start}


def single_source_shortest_path_length(G: Any, source: Any, cutoff: Any = None) -> dict[Any, float]:
    decline_if(cutoff is not None and cutoff % 1 > 0, "a cutoff that is a fraction")
    return _nearest_first(Numbered(G), "bfs", source, cutoff)


def single_source_dijkstra_path_length(G: Any, source: Any, cutoff: Any = None,
                                       weight: Any = "weight") -> dict[Any, float]:
    graph = Numbered(G).weigh(weight, min).without_negative_weights()
    return _nearest_first(graph, "sssp", source, cutoff)


def single_source_bellman_ford_path_length(G: Any, source: Any,
                                           weight: Any = "weight") -> dict[Any, float]:
    try:
        return _nearest_first(Numbered(G).weigh(weight, min), "sssp", source, None)
    except Error as error:
        if "improves forever" in str(error):
            raise nx.NetworkXUnbounded("Negative cycle detected.") from error
        raise


def _steps(G: Any, source: Any, target: Any, weight: Any) -> list[tuple[Any, float]]:
    graph = Numbered(G).weigh(weight, min).without_negative_weights()
    start = _number_of(graph, source)
    steps: list[tuple[Any, ...]] = []
    if target in G:
        with Session() as session:  # by place, since distances may be equal
            session.run("shortest_path", **graph.tables(), source=start,
                        target=graph.number[target])
            steps = list(session.run("?- shortest_path::Step[v](place, d) orderby place."))
    if not steps:
        raise nx.NetworkXNoPath(f"No path to {target}.")
    return [(graph.nodes[vertex], graph.length(length)) for vertex, _, length in steps]


def dijkstra_path(G: Any, source: Any, target: Any, weight: Any = "weight") -> list[Any]:
    return [node for node, _ in _steps(G, source, target, weight)]


def dijkstra_path_length(G: Any, source: Any, target: Any, weight: Any = "weight") -> float:
    return _steps(G, source, target, weight)[-1][1]


def _of_acyclic(graph: Numbered, algorithm: str) -> dict[Any, Any]:
    try:
        return graph.values(algorithm)
    except Error as error:
        if "has a cycle" in str(error):
            raise nx.NetworkXUnfeasible("Graph contains a cycle") from error
        raise


def dag_longest_path_length(G: Any, weight: Any = "weight", default_weight: Any = 1) -> float:
    graph = Numbered(G).weigh(weight, max, default_weight)
    return graph.length(max(_of_acyclic(graph, "longest_path").values(), default=0))


def topological_sort(G: Any) -> Iterator[Any]:
    if not G.is_directed():
        raise nx.NetworkXError("Topological sort not defined on undirected graphs.")
    places = _of_acyclic(Numbered(G), "topological_order")
    met = {node for node, before in G._pred.items() if not before}
    for node in sorted(places, key=places.__getitem__):
        if node not in met:  # networkx's two errors for a change, by whether it has met the node
            raise nx.NetworkXUnfeasible("Graph changed during iteration")
        if node not in G or not places.keys() >= G._succ[node].keys():
            raise RuntimeError("Graph changed during iteration")
        met.update(G._succ[node])
        yield node
