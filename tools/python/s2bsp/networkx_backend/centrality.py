"""Centralities. Those that iterate go on until they are at least as exact as `tol` asks, so a
`max_iter` below networkx's default, which asks to give up early, is declined."""
from __future__ import annotations

import numbers
from typing import Any

import networkx as nx

from ..errors import Error
from .graphs import Numbered, decline_if, has_loops

Scores = dict[Any, float]

_LOOSEST, _TIGHTEST = 1e-10, 1e-14


def _tolerance(tol: float) -> float:
    return max(min(tol, _LOOSEST), _TIGHTEST)


def _settled(graph: Any, algorithm: str, max_iter: int, **keywords: Any) -> Scores:
    try:
        return Numbered(graph).values(algorithm, **keywords)
    except Error as error:
        if any(word in str(error) for word in ("do not settle", "diverges")):
            raise nx.PowerIterationFailedConvergence(max_iter) from error
        raise


def pagerank(G: Any, alpha: float = 0.85, personalization: Any = None, max_iter: int = 100,
             tol: float = 1e-6, nstart: Any = None, weight: Any = "weight",
             dangling: Any = None) -> Scores:
    decline_if(dangling is not None, "dangling")
    decline_if(max_iter < 100, "a max_iter below 100")
    decline_if(not 0 <= alpha < 1, "an alpha outside [0, 1)")
    graph = Numbered(G).weigh(weight, sum).without_negative_weights()
    jumps = {graph.number[node]: float(share)
             for node, share in (personalization or {}).items() if node in graph.number}
    decline_if(min(jumps.values(), default=0) < 0, "a negative personalization")
    if personalization is not None and graph.nodes and not any(jumps.values()):
        raise ZeroDivisionError("the personalization adds up to 0")
    return graph.values("pagerank", Source=jumps, damping=alpha, tolerance=_tolerance(tol))


def eigenvector_centrality(G: Any, max_iter: int = 100, tol: float = 1e-6, nstart: Any = None,
                           weight: Any = None) -> Scores:
    decline_if(nstart is not None or weight is not None, "nstart or weight")
    decline_if(max_iter < 100, "a max_iter below 100")
    if len(G) == 0:
        raise nx.NetworkXPointlessConcept("cannot compute centrality for the null graph")
    return _settled(G, "eigenvector", max_iter, tolerance=_tolerance(tol))


def katz_centrality(G: Any, alpha: float = 0.1, beta: Any = 1.0, max_iter: int = 1000,
                    tol: float = 1e-6, nstart: Any = None, normalized: bool = True,
                    weight: Any = None) -> Scores:
    decline_if(weight is not None or not normalized, "weight or normalized=False")
    decline_if(not isinstance(beta, numbers.Real) or beta <= 0 or alpha <= 0,
               "an alpha or a beta that is not a number above 0")
    decline_if(max_iter < 1000, "a max_iter below 1000")
    return _settled(G, "katz", max_iter, alpha=alpha, tolerance=_tolerance(tol))


def hits(G: Any, max_iter: int = 100, tol: float = 1e-8, nstart: Any = None,
         normalized: bool = True) -> tuple[Scores, Scores]:
    decline_if(nstart is not None or not normalized, "nstart or normalized=False")
    decline_if(max_iter < 100, "a max_iter below 100")
    graph = Numbered(G)
    decline_if(set(Numbered(G).weigh("weight", sum).weights) - {1}, "weights or parallel edges")
    rows = list(graph.run("hits", tolerance=_tolerance(tol)))
    return ({graph.nodes[vertex]: hub for vertex, hub, _ in rows},
            {graph.nodes[vertex]: authority for vertex, _, authority in rows})


def closeness_centrality(G: Any, u: Any = None, distance: Any = None,
                         wf_improved: bool = True) -> Scores:
    decline_if(u is not None or distance is not None or not wf_improved,
               "u, distance or wf_improved=False")
    return Numbered(G).values("closeness")


def harmonic_centrality(G: Any, nbunch: Any = None, distance: Any = None,
                        sources: Any = None) -> Scores:
    decline_if(nbunch is not None or distance is not None or sources is not None,
               "nbunch, distance or sources")
    return Numbered(G).values("harmonic")


def betweenness_centrality(G: Any, k: int | None = None, normalized: bool = True,
                           weight: Any = None, endpoints: bool = False, seed: Any = None) -> Scores:
    decline_if(k is not None or weight is not None or endpoints, "k, weight or endpoints")
    pairs = (len(G) - 1) * (len(G) - 2)
    divisor = max(pairs, 1) if normalized else 1 if G.is_directed() else 2
    return {node: score / divisor for node, score in Numbered(G).values("betweenness").items()}


def _degrees(graph: Any, *directions: str) -> Scores:
    decline_if(graph.is_multigraph() or has_loops(graph), "loops or parallel edges here")
    if len(graph) <= 1:
        return dict.fromkeys(graph, 1)
    numbered = Numbered(graph)
    counts = [numbered.values("degree", direction=direction) for direction in directions]
    return {node: sum(count[node] for count in counts) * (1 / (len(graph) - 1)) for node in graph}


def degree_centrality(G: Any) -> Scores:
    return _degrees(G, "in", "out") if G.is_directed() else _degrees(G, "out")


def in_degree_centrality(G: Any) -> Scores:
    return _degrees(G, "in")


def out_degree_centrality(G: Any) -> Scores:
    return _degrees(G, "out")
