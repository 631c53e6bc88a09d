"""The library's algorithms under networkx's names, for `nx.pagerank(G, backend="s2bsp")`.

A function declines arguments that it does not support by raising NotImplementedError, after which
networkx may run its own.
"""
from typing import Any

from .centrality import (betweenness_centrality, closeness_centrality, degree_centrality,
                         eigenvector_centrality, harmonic_centrality, hits, in_degree_centrality,
                         katz_centrality, out_degree_centrality, pagerank)
from .paths import (dag_longest_path_length, dijkstra_path, dijkstra_path_length,
                    single_source_bellman_ford_path_length, single_source_dijkstra_path_length,
                    single_source_shortest_path_length, topological_sort)
from .structure import (clustering, connected_components, core_number, k_truss, louvain_communities,
                        maximal_independent_set, maximal_matching, minimum_spanning_tree,
                        number_connected_components, number_strongly_connected_components,
                        number_weakly_connected_components, strongly_connected_components,
                        triangles, weakly_connected_components)

__all__ = [
    "betweenness_centrality", "closeness_centrality", "clustering", "connected_components",
    "core_number", "dag_longest_path_length", "degree_centrality", "dijkstra_path",
    "dijkstra_path_length", "eigenvector_centrality", "harmonic_centrality", "hits",
    "in_degree_centrality", "k_truss", "katz_centrality", "louvain_communities",
    "maximal_independent_set", "maximal_matching", "minimum_spanning_tree",
    "number_connected_components", "number_strongly_connected_components",
    "number_weakly_connected_components", "out_degree_centrality", "pagerank",
    "single_source_bellman_ford_path_length", "single_source_dijkstra_path_length",
    "single_source_shortest_path_length", "strongly_connected_components", "topological_sort",
    "triangles", "weakly_connected_components",
]


def convert_from_nx(graph: Any, *_: Any, **__: Any) -> Any:
    """Each call reads the graph as it is then, so networkx's cache can hold nothing stale."""
    return graph


def convert_to_nx(result: Any, *, name: Any = None) -> Any:
    return result
