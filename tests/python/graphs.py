"""Seeded and published graphs, as files for s2bsp and as objects for igraph."""
import gzip
import random

import igraph
import scipy.sparse


class Graph:
    """The vertices are 0 to n - 1. Each has a label, a number or a name, in the same order."""

    def __init__(self, n, arcs, weighted=True):
        self.n, self.weighted = n, weighted
        self.lines = arcs if weighted else [(u, v, 1) for u, v, _ in arcs]
        self.arcs = sorted(set(self.lines))
        self.pairs = sorted({(u, v) for u, v, _ in arcs})
        self.edges = sorted({(min(pair), max(pair)) for pair in self.pairs if pair[0] != pair[1]})
        self.near = [set() for _ in range(n)]
        for u, v in self.edges:
            self.near[u].add(v)
            self.near[v].add(u)
        self.source = self.pairs[len(self.pairs) // 3][0] if self.pairs else 0

    def directed(self):
        return igraph.Graph(self.n, self.pairs, directed=True)

    def undirected(self):
        return igraph.Graph(self.n, self.edges)

    def with_weights(self):
        return igraph.Graph(self.n, [(u, v) for u, v, _ in self.arcs], directed=True,
                            edge_attrs={"weight": [w for _, _, w in self.arcs]})

    def matrix(self):
        ends = [u for u, _ in self.pairs], [v for _, v in self.pairs]
        return scipy.sparse.csr_array(([1.0] * len(self.pairs), ends), shape=(self.n, self.n))

    def acyclic(self):
        place = list(range(self.n))
        random.Random(1).shuffle(place)
        return Graph(self.n, [(u, v, w) if place[u] < place[v] else (v, u, w)
                              for u, v, w in self.lines if u != v], self.weighted)

    def both_ways(self):
        return Graph(self.n, self.lines + [(v, u, w) for u, v, w in self.lines], self.weighted)

    def labels(self, by_name):
        return [f"n\u00e9 {v:06}" if by_name else str(7 * v - 20) for v in range(self.n)]

    def write(self, folder, labels):
        """Returns the options that read it."""
        edges, vertices = folder / "edges.csv", folder / "vertices.csv"
        edges.write_text("".join(f"{labels[u]},{labels[v]}" + f",{w}" * self.weighted + "\n"
                                 for u, v, w in self.lines), "utf-8")
        used = {v for pair in self.pairs for v in pair}
        vertices.write_text("".join(labels[v] + "\n" for v in range(self.n)
                                    if v not in used or v % 5 == 0), "utf-8")
        return [f"-iEdge={edges}", f"-iVertex={vertices}", "--separator=Vertex=,"]


def messy(seed):
    """Dense clusters and a long path, with loops, repeats, equal weights and isolated vertices."""
    dice = random.Random(seed)
    ids = list(range(260))
    dice.shuffle(ids)
    pairs = [(u, u + 1) for u in range(119, 220)] + [(240, 241), (241, 240), (242, 242)]
    for first, size, chance in (0, 12, 0.7), (12, 40, 0.15), (52, 60, 0.05), (0, 120, 0.004):
        members = range(first, first + size)
        pairs += [(u, v) for u in members for v in members if dice.random() < chance]
    pairs += dice.sample(pairs, 60)
    return Graph(len(ids), [(ids[u], ids[v], dice.randint(1, 6) / 2) for u, v in pairs])


def path(n):
    return Graph(n, [(v, v + 1, 1) for v in range(n - 1)], weighted=False)


def published(file):
    """Reads an edge list or a DIMACS file."""
    with (gzip.open if file.suffix == ".gz" else open)(file, "rt") as lines:
        rows = [[int(word) for word in line.lstrip("a").split()]
                for line in lines if line[0] in "a0123456789"]
    number = {v: i for i, v in enumerate(sorted({v for row in rows for v in row[:2]}))}
    return Graph(len(number), [(number[row[0]], number[row[1]], row[-1]) for row in rows],
                 weighted=len(rows[0]) == 3)
