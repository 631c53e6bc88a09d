"""A check for each algorithm of the library, against igraph, networkx or its definition.

Each gets a graph, and `run`, which takes the types of the columns (v for a vertex, n for a number)
and constants, and returns the rows."""
import collections
import math
import random

import igraph
import networkx
import numpy
from pytest import approx
from scipy.sparse.linalg import eigs

CHECKS = {}


def check(function):
    CHECKS[function.__name__] = function
    return function


def per_vertex(run, **constants):
    rows = run("vn", **constants)
    assert len(rows) == len(dict(rows))
    return dict(rows)


def agrees(values, expected, error=1e-9):
    assert sorted(values) == list(range(len(expected)))
    numpy.testing.assert_allclose([values[v] for v in sorted(values)], expected, 1e-6, error)


def reached(distances):
    return {v: d for v, d in enumerate(distances) if d < math.inf}


def least_members(membership):
    least = {}
    return [(v, least.setdefault(part, v)) for v, part in enumerate(membership)]


def distances(graph):
    return graph.with_weights().distances(graph.source, weights="weight" if graph.arcs else None)[0]


@check
def bfs(graph, run):
    assert per_vertex(run, source=graph.source) == reached(
        graph.directed().distances(graph.source)[0])


@check
def sssp(graph, run):
    assert per_vertex(run, source=graph.source) == reached(distances(graph))


@check
def widest_path(graph, run):
    widths, after = {graph.source: math.inf}, collections.defaultdict(list)
    for u, v, w in sorted(graph.arcs, key=lambda arc: -arc[2]):
        after[u].append(v)
        waiting = [v] if u in widths else []
        while waiting:
            v = waiting.pop()
            if v not in widths:
                widths[v] = w
                waiting += after[v]
    assert per_vertex(run, source=graph.source) == widths


@check
def shortest_path(graph, run):
    far = reached(distances(graph))
    target = max(far, key=far.get)
    rows = run("vn", source=graph.source, target=target)
    assert rows[0] == (graph.source, 0) and rows[-1] == (target, far[target])
    assert {(u, v, e - d) for (u, d), (v, e) in zip(rows, rows[1:])} <= set(graph.arcs)


@check
def longest_path(graph, run):
    lengths, after = [0] * graph.n, collections.defaultdict(list)
    for u, v, w in graph.arcs:
        after[u].append((v, w))
    for u in graph.directed().topological_sorting():
        for v, w in after[u]:
            lengths[v] = max(lengths[v], lengths[u] + w)
    agrees(per_vertex(run), lengths)


@check
def topological_order(graph, run):
    place = per_vertex(run)
    assert sorted(place.values()) == list(range(1, graph.n + 1))
    assert all(place[u] < place[v] for u, v in graph.pairs)


@check
def degree(graph, run):
    agrees(per_vertex(run), graph.undirected().degree())


@check
def pagerank(graph, run):
    agrees(per_vertex(run), graph.with_weights().pagerank(weights="weight" if graph.arcs else None))


@check
def eigenvector(graph, run):
    """Where several vectors have the largest eigenvalue, any of them is right."""
    scores = numpy.array([score for _, score in run("vn")])
    matrix = graph.matrix().T
    largest = eigs(matrix, 1, which="LR", v0=numpy.ones(graph.n))[0][0].real if graph.pairs else 0
    assert len(scores) == graph.n and min(scores) >= 0 and scores @ scores == approx(1)
    numpy.testing.assert_allclose(matrix @ scores - largest * scores, 0, atol=1e-6)


@check
def katz(graph, run):
    alpha = 1 / (1 + max(graph.directed().indegree()))
    digraph = networkx.DiGraph(graph.pairs)
    digraph.add_nodes_from(range(graph.n))
    expected = networkx.katz_centrality(digraph, alpha, max_iter=10000, tol=1e-12)
    agrees(per_vertex(run), [expected[v] for v in range(graph.n)])


@check
def hits(graph, run):
    hubs, authorities = numpy.array([row[1:] for row in run("vnn")]).T
    assert len(hubs) == graph.n and min(*hubs, *authorities) >= 0
    assert [sum(hubs), sum(authorities)] == approx([bool(graph.pairs)] * 2)
    if graph.pairs:
        matrix = graph.matrix()
        largest = graph.directed().hub_score(return_eigenvalue=True)[1]
        numpy.testing.assert_allclose(matrix @ (matrix.T @ hubs), largest * hubs, 1e-6, 1e-6)
        pointed = matrix.T @ hubs
        numpy.testing.assert_allclose(pointed / sum(pointed), authorities, atol=1e-8)


@check
def closeness(graph, run):
    digraph = graph.directed()
    others = digraph.neighborhood_size(order=graph.n, mode="in", mindist=1)
    agrees(per_vertex(run), [c * k / (graph.n - 1) if k else 0
                             for c, k in zip(digraph.closeness(mode="in"), others)])


@check
def harmonic(graph, run):
    agrees(per_vertex(run), graph.directed().harmonic_centrality(mode="in", normalized=False))


@check
def betweenness(graph, run):
    agrees(per_vertex(run), graph.directed().betweenness(), error=1e-7)


@check
def wcc(graph, run):
    assert run("vv") == least_members(graph.directed().connected_components("weak").membership)


@check
def scc(graph, run):
    assert run("vv") == least_members(graph.directed().connected_components("strong").membership)


@check
def label_propagation(graph, run):
    labels = list(range(graph.n))
    for _ in range(10):
        votes = [collections.Counter() for _ in labels]
        for u, v in graph.pairs:
            if u != v:
                votes[u][labels[v]] += 1
                votes[v][labels[u]] += 1
        labels = [min(own, key=lambda label: (-own[label], label)) if own else old
                  for own, old in zip(votes, labels)]
    assert run("vv") == list(enumerate(labels))


@check
def louvain(graph, run):
    rows = run("vv")
    parts = [part for _, part in rows]
    assert len(rows) == graph.n and rows == least_members(parts)
    if graph.edges:
        heaviest = {(min(u, v), max(u, v)): w for u, v, w in sorted(graph.arcs, key=lambda a: a[2])}
        simple, weights = graph.undirected(), [heaviest[edge] for edge in graph.edges]
        igraph.set_random_number_generator(random.Random(1))
        assert simple.modularity(parts, weights) >= 0.99 * simple.modularity(
            simple.community_multilevel(weights), weights)


@check
def core_numbers(graph, run):
    agrees(per_vertex(run), graph.undirected().coreness())


@check
def colouring(graph, run):
    colour = per_vertex(run)
    assert len(colour) == graph.n and all(colour[u] != colour[v] for u, v in graph.edges)
    assert all({colour[u] for u in graph.near[v]} >= set(range(int(colour[v]))) for v in colour)


@check
def clustering(graph, run):
    agrees(per_vertex(run), graph.undirected().transitivity_local_undirected(mode="zero"))


@check
def mis(graph, run):
    members = {v for v, in run("v")}
    assert all((v in members) == members.isdisjoint(graph.near[v]) for v in range(graph.n))


@check
def matching(graph, run):
    rows = run("vv")
    ends = {v for row in rows for v in row}
    assert set(rows) <= set(graph.edges) and len(ends) == 2 * len(rows)
    assert all(u in ends or v in ends for u, v in graph.edges)


@check
def msf(graph, run):
    rows, whole = run("vvn"), graph.with_weights()
    best = whole.spanning_tree([w for _, _, w in graph.arcs] or None, return_tree=False)
    assert set(rows) <= {(min(u, v), max(u, v), w) for u, v, w in graph.arcs}
    assert sorted(w for *_, w in rows) == sorted(graph.arcs[edge][2] for edge in best)
    forest = igraph.Graph(graph.n, [row[:2] for row in rows])
    assert len(forest.connected_components()) == graph.n - len(rows)


@check
def truss(graph, run):
    """By its definition: for each k in turn, edges in too few triangles go."""
    near, number, k = [set(others) for others in graph.near], {}, 2
    while len(number) < len(graph.edges):
        waiting = [edge for edge in graph.edges if edge not in number]
        while waiting:
            u, v = sorted(waiting.pop())
            if (u, v) not in number and len(near[u] & near[v]) <= k - 2:
                number[u, v] = k
                near[u].remove(v)
                near[v].remove(u)
                waiting += [(end, w) for w in near[u] & near[v] for end in (u, v)]
        k += 1
    assert run("vvn") == [(*edge, number[edge]) for edge in graph.edges]


@check
def triangles(graph, run):
    assert run("n") == [(len(graph.undirected().list_triangles()),)]


@check
def cliques(graph, run):
    for k in range(3, 7) if graph.n < 1000 and graph.edges else [4]:
        assert run("n", k=k) == [(len(graph.undirected().cliques(k, k)),)]


@check
def jaccard(graph, run):
    expected = []
    for a, own in enumerate(graph.near):
        common = collections.Counter(b for m in own for b in graph.near[m] if b != a)
        best = sorted((-n / (len(own) + len(graph.near[b]) - n), b) for b, n in common.items())
        expected += sorted((a, b, -score) for score, b in best[:5])
    assert run("vvn") == expected


@check
def random_walks(graph, run):
    walks = collections.defaultdict(list)
    for walk, step, vertex in run("nnv", walks=2, steps=6):
        assert step == len(walks[walk])
        walks[walk].append(vertex)
    assert sorted(walk[0] for walk in walks.values()) == sorted(2 * list(range(graph.n)))
    pairs, tails = set(graph.pairs), {u for u, _ in graph.pairs}
    for walk in walks.values():
        assert set(zip(walk, walk[1:])) <= pairs and (len(walk) == 7 or walk[-1] not in tails)
