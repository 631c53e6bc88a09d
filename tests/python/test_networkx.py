"""The back end's functions give what networkx's own do. They are called directly, since Debian's
networkx is too old to dispatch to a back end."""
import random

import networkx as nx
import pytest

from s2bsp import networkx_backend as ours

EXACTLY = {"tol": 1e-12, "max_iter": 5000}


def graph_of(kind, loops=False):
    """Its nodes are of mixed types, and one has no edge."""
    draw, graph = random.Random(5), kind()
    nodes = [(i, "x") if i % 3 else i for i in range(30)]
    graph.add_nodes_from([*nodes, "lone"])
    for _ in range(90):
        u, v = draw.choice(nodes), draw.choice(nodes)
        if u != v or loops:
            graph.add_edge(u, v, weight=draw.randrange(4))
    return graph


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("name, arguments", [
    ("pagerank", {"alpha": 0.9, "personalization": {0: 1, "lone": 2}, **EXACTLY}),
    ("pagerank", {"weight": None, **EXACTLY}),
    ("closeness_centrality", {}), ("harmonic_centrality", {}),
    ("betweenness_centrality", {}), ("betweenness_centrality", {"normalized": False}),
    ("single_source_shortest_path_length", {"source": 0, "cutoff": 2}),
    ("single_source_dijkstra_path_length", {"source": 0}),
    ("single_source_bellman_ford_path_length", {"source": 0}),
    ("dijkstra_path_length", {"source": 0, "target": 3}),
])
def test_any_graph(kind, name, arguments):
    graph = graph_of(kind, loops=True)
    assert getattr(ours, name)(graph, **arguments) == pytest.approx(
        getattr(nx, name)(graph, **arguments), abs=1e-8)


@pytest.mark.parametrize("kind, name, arguments", [
    (nx.Graph, "eigenvector_centrality", EXACTLY), (nx.DiGraph, "katz_centrality", EXACTLY),
    (nx.DiGraph, "degree_centrality", {}), (nx.DiGraph, "in_degree_centrality", {}),
    (nx.DiGraph, "out_degree_centrality", {}), (nx.Graph, "core_number", {}),
    (nx.Graph, "clustering", {}), (nx.Graph, "triangles", {"nodes": [0, 3]}),
    (nx.Graph, "number_connected_components", {}),
    (nx.DiGraph, "number_strongly_connected_components", {}),
])
def test_simple_graphs(kind, name, arguments):
    graph = graph_of(kind)
    assert getattr(ours, name)(graph, **arguments) == pytest.approx(
        getattr(nx, name)(graph, **arguments), abs=1e-8)


def test_answers_that_are_sets_or_graphs():
    graph, arcs = graph_of(nx.Graph), graph_of(nx.DiGraph)
    for name in "weakly_connected_components", "strongly_connected_components":
        assert set(map(frozenset, getattr(ours, name)(arcs))) == set(
            map(frozenset, getattr(nx, name)(arcs)))
    assert nx.utils.graphs_equal(ours.k_truss(graph, 3), nx.k_truss(graph, 3))
    forest = ours.minimum_spanning_tree(graph)
    assert nx.is_forest(forest) and (forest.size(), forest.size("weight")) == (
        len(graph) - 2, nx.minimum_spanning_tree(graph).size("weight"))
    assert nx.is_maximal_matching(graph, ours.maximal_matching(graph))
    members = ours.maximal_independent_set(graph)
    assert nx.is_dominating_set(graph, members) and not graph.subgraph(members).edges
    assert ours.louvain_communities(nx.barbell_graph(5, 0)) == [{*range(5)}, {*range(5, 10)}]


def test_paths_and_orders():
    path = nx.DiGraph()
    nx.add_path(path, [1, 5, 3, 2], weight=0)
    assert ours.dijkstra_path(path, 1, 2) == list(ours.topological_sort(path)) == [1, 5, 3, 2]
    assert ours.dag_longest_path_length(path, weight="absent") == 3
    path.add_edge(2, 1, weight=-1)
    with pytest.raises(nx.NetworkXUnfeasible):
        list(ours.topological_sort(path))
    with pytest.raises(nx.NetworkXUnbounded):
        ours.single_source_bellman_ford_path_length(path, 1)
    with pytest.raises(nx.PowerIterationFailedConvergence):
        ours.katz_centrality(path, alpha=2)


@pytest.mark.parametrize("name, arguments", [
    ("pagerank", {"dangling": {0: 1}}), ("betweenness_centrality", {"weight": "weight"}),
    ("clustering", {"weight": "weight"}), ("hits", {}), ("louvain_communities", {"seed": 1}),
    ("single_source_dijkstra_path_length", {"source": 0, "weight": lambda *_: 1}),
])
def test_what_is_not_supported_is_declined(name, arguments):
    with pytest.raises(NotImplementedError):
        getattr(ours, name)(graph_of(nx.Graph), **arguments)
