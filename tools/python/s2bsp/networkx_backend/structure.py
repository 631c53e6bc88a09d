"""Components, cores, triangles, communities, and sets of nodes or edges."""
from __future__ import annotations

import random
from operator import itemgetter
from typing import Any, Iterator

import networkx as nx

from ..session import run
from .graphs import Numbered, decline_if, has_loops


def connected_components(G: Any) -> Iterator[set[Any]]:
    yield from Numbered(G).groups("wcc")


def strongly_connected_components(G: Any) -> Iterator[set[Any]]:
    """As in networkx, each comes after all that it has edges to."""
    groups = Numbered(G).groups("scc")
    group_of = {node: place for place, group in enumerate(groups) for node in group}
    back = {(group_of[v], group_of[u]) for u, v in G.edges() if group_of[u] != group_of[v]}
    order = run("topological_order", Edge=back, Vertex=range(len(groups)))
    for place, _ in sorted(order, key=itemgetter(1)):
        yield groups[place]


def number_connected_components(G: Any) -> int:
    return len(Numbered(G).groups("wcc"))


def number_strongly_connected_components(G: Any) -> int:
    return len(Numbered(G).groups("scc"))


weakly_connected_components = connected_components
number_weakly_connected_components = number_connected_components


def _refuse_loops(graph: Any) -> None:
    if has_loops(graph):
        raise nx.NetworkXNotImplemented("Input graph has self loops which is not permitted")


def core_number(G: Any) -> dict[Any, int]:
    decline_if(G.is_directed(), "directed graphs here")
    _refuse_loops(G)
    return Numbered(G).values("core_numbers")


def k_truss(G: Any, k: int) -> Any:
    _refuse_loops(G)
    graph, truss = Numbered(G), G.copy()
    truss.remove_edges_from((graph.nodes[a], graph.nodes[b])
                            for a, b, number in graph.run("truss") if number < k)
    truss.remove_nodes_from([node for node, degree in truss.degree if not degree])
    return truss


def _of_nodes(graph: Any, nodes: Any, values: dict[Any, Any]) -> Any:
    if nodes is None:
        return values
    return values[nodes] if nodes in graph else {n: values[n] for n in graph.nbunch_iter(nodes)}


def clustering(G: Any, nodes: Any = None, weight: Any = None) -> Any:
    decline_if(weight is not None or G.is_directed() or G.is_multigraph(),
               "weight, or graphs that are directed or have parallel edges")
    return _of_nodes(G, nodes, Numbered(G).values("clustering"))


def triangles(G: Any, nodes: Any = None) -> Any:
    degrees = {node: len(others) - (node in others) for node, others in G._adj.items()}
    return _of_nodes(G, nodes, {node: round(share * degrees[node] * (degrees[node] - 1) / 2)
                                for node, share in clustering(G).items()})


def _seed_from(state: Any) -> int:
    """A seed asks for networkx's own random choices. Without one, it passes Python's generator."""
    decline_if(state is not None and state is not getattr(random.random, "__self__"),
               "networkx's seeds; s2bsp.run() takes a seed of its own")
    return random.getrandbits(31)


def louvain_communities(G: Any, weight: Any = "weight", resolution: float = 1,
                        threshold: float = 1e-7, max_level: int | None = None,
                        seed: Any = None) -> list[set[Any]]:
    decline_if(G.is_directed() or has_loops(G), "directed graphs or loops here")
    decline_if(max_level is not None or threshold != 1e-7, "max_level or threshold")
    graph = Numbered(G).weigh(weight, sum).without_negative_weights()
    return graph.groups("louvain", resolution=resolution, seed=_seed_from(seed))


def maximal_independent_set(G: Any, nodes: Any = None, seed: Any = None) -> list[Any]:
    decline_if(nodes or len(G) == 0 or has_loops(G), "nodes, loops or the null graph")
    graph = Numbered(G)
    return [graph.nodes[vertex] for vertex, in graph.run("mis", seed=_seed_from(seed))]


def maximal_matching(G: Any) -> set[tuple[Any, Any]]:
    graph = Numbered(G)
    return {(graph.nodes[a], graph.nodes[b]) for a, b in graph.run("matching")}


def minimum_spanning_tree(G: Any, weight: Any = "weight", algorithm: str = "kruskal",
                          ignore_nan: bool = False) -> Any:
    decline_if(G.is_directed() or G.is_multigraph(), "directed graphs or parallel edges here")
    decline_if(algorithm not in ("kruskal", "prim", "boruvka"), f"the algorithm {algorithm!r}")
    graph, forest = Numbered(G).weigh(weight, min), G.__class__()
    forest.graph.update(G.graph)
    forest.add_nodes_from(G.nodes.items())
    ends = [(graph.nodes[a], graph.nodes[b]) for a, b, _ in graph.run("msf")]
    forest.add_edges_from((a, b, G[a][b]) for a, b in ends)
    return forest
