"""The library's algorithms, by number and by name, on one rank and on three."""
import collections
import os
import re

import networkx
import pytest

import graphs
from conftest import ROOT
from oracles import CHECKS, agrees, per_vertex

NAMES = sorted(file.stem for file in (ROOT / "library").glob("*.sl"))
ACYCLIC = {"longest_path", "topological_order"}
IS_THOROUGH = bool(os.environ.get("S2BSP_TEST_THOROUGH"))
EACH_WAY = [(by_name, ranks) for by_name in (False, True) for ranks in ("-n1", "-n3")]
PUBLISHED = ["rome99.gr", "ca-GrQc.txt", "wiki-Vote.txt.gz", "facebook_combined.txt"]


@pytest.fixture
def runner(command, tmp_path):
    def runner_for(name, graph, by_name=False, *options):
        labels = graph.labels(by_name)
        number = {label: v for v, label in enumerate(labels)}
        inputs = graph.write(tmp_path, labels)

        def outcome(**settings):
            words = []
            for key, value in settings.items():
                if key == "Source":
                    (tmp_path / "sources.csv").write_text("".join(
                        ",".join([labels[v], *map(str, rest)]) + "\n" for v, *rest in value))
                    words += [f"-iSource={tmp_path}/sources.csv", "--separator=Source=,"]
                else:
                    words += [f"-D{key}={labels[value] if key in ('source', 'target') else value}"]
            return command("run", name, *inputs, *words, *options)

        def run(types, **settings):
            done = outcome(**settings)
            assert done.returncode == 0 and "warning" not in done.stderr, done.stderr
            return [tuple(number[cell] if kind == "v" else float(cell)
                          for kind, cell in zip(types, line.split("\t"), strict=True))
                    for line in done.stdout.splitlines()]
        run.outcome = outcome
        return run
    return runner_for


def check_in_ways(runner, name, graph, ways):
    graph = graph.acyclic() if name in ACYCLIC else graph
    for way in EACH_WAY if IS_THOROUGH else ways:
        CHECKS[name](graph, runner(name, graph, *way))


@pytest.mark.parametrize("name", NAMES)
def test_seeded_graphs(runner, name):
    check_in_ways(runner, name, graphs.messy(1), [(False, "-n1"), (True, "-n3")])
    check_in_ways(runner, name, graphs.messy(2), [(False, "-n3"), (True, "-t2")])
    check_in_ways(runner, name, graphs.messy(3).both_ways(), [(False, "-t3")])
    line = graphs.path(60).both_ways() if name == "eigenvector" else graphs.path(700)
    check_in_ways(runner, name, line, [(False, "-t2")])
    check_in_ways(runner, name, graphs.Graph(4, []), [(False, "-n1"), (True, "-t2")])


@pytest.mark.parametrize("name", NAMES)
def test_published_graphs(runner, data, name):
    for file in PUBLISHED if IS_THOROUGH else PUBLISHED[:1]:
        graph = graphs.published(data / "graphs" / file)
        if name == "eigenvector" and graph.directed().is_dag():
            error = runner(name, graph).outcome(rounds=1000).stderr
            assert "error: the scores do not settle" in error
            graph = graph.both_ways()
        check_in_ways(runner, name, graph, [(False, "-t2")])


@pytest.mark.parametrize("name", NAMES)
def test_rules_are_short_and_described(command, name):
    text = command("show", name).stdout
    rules = [line for line in text.splitlines()
             if ":-" in line or line.startswith(" ") or re.match(r"\w+\(\d", line)]
    assert len(rules) <= (40 if name == "louvain" else 25)
    assert "\n// Rows: " in text and "\n// Method: " in text and "include" not in text
    assert f"| `{name}` |" in (ROOT / "docs" / "library.md").read_text("utf-8")
    assert re.search(f"^{name} +[A-Z]", command("list").stdout, re.MULTILINE)


def test_personalised_pagerank(runner):
    graph = graphs.messy(4)
    jumps = [2 if v == 5 else v == 9 for v in range(graph.n)]
    agrees(per_vertex(runner("pagerank", graph, True), Source=[(5, 2), (9, 1)], damping=0.7),
           graph.with_weights().personalized_pagerank(damping=0.7, reset=jumps, weights="weight"))


def test_betweenness_from_some_sources(runner):
    graph = graphs.messy(4)
    run, sources = runner("betweenness", graph, False, "-t2"), [graph.source, 7, 100]
    digraph = networkx.DiGraph(graph.pairs)
    digraph.add_nodes_from(range(graph.n))

    def expected(some):
        scores = networkx.betweenness_centrality_subset(digraph, some, digraph)
        return [scores[v] for v in range(graph.n)]
    table = [(v,) for v in sources]
    agrees(per_vertex(run, Source=table), expected(sources))
    sample = [score for _, score in run("vn", Source=table, samples=2)]
    assert any(sample == pytest.approx(expected(set(sources) - {v})) for v in sources)


@pytest.mark.parametrize("direction", ["in", "out"])
def test_degree_in_one_direction(runner, direction):
    graph = graphs.messy(4)
    agrees(per_vertex(runner("degree", graph), direction=direction),
           graph.directed().degree(mode=direction, loops=False))


def test_walks_take_each_edge_equally_often(runner):
    star = graphs.Graph(5, [(0, v, 1) for v in range(1, 5)])
    rows = runner("random_walks", star)("nnv", Source=[(0,)], walks=4000)
    counts = collections.Counter(v for _, step, v in rows if step == 1)
    assert len(counts) == 4 and all(900 < count < 1100 for count in counts.values())
    assert rows == runner("random_walks", star, False, "-n3")("nnv", Source=[(0,)], walks=4000)


@pytest.mark.parametrize("name", sorted(ACYCLIC))
@pytest.mark.parametrize("by_name", [False, True])
def test_a_cycle_is_named(runner, name, by_name):
    graph = graphs.Graph(7, [(0, 3, 1), (3, 4, 1), (4, 5, 1), (5, 3, 1), (5, 1, 1), (1, 2, 1)])
    done = runner(name, graph, by_name, "-t2").outcome()
    named = done.stderr.partition("the graph has a cycle: ")[2].splitlines()[0].split(" -> ")
    cycle = [graph.labels(by_name).index(label) for label in named]
    assert done.returncode == 1 and not done.stdout
    assert len(cycle) == 4 and cycle[0] == cycle[-1]
    assert set(zip(cycle, cycle[1:])) <= set(graph.pairs)


@pytest.mark.parametrize("name, arcs, settings, message", [
    ("sssp", [(0, 1, 1), (1, 0, -2)], {"source": 0}, "cycle"),
    ("pagerank", [(0, 1, -1)], {}, "a weight is negative"),
    ("louvain", [(0, 1, -1)], {}, "a weight is negative"),
    ("katz", [(0, 1, 1), (1, 0, 1)], {"alpha": 2}, "Walks"),
    ("cliques", [(0, 1, 1)], {"k": 7}, "k must be from 3 to 6"),
    ("degree", [(0, 1, 1)], {"direction": "up"}, "direction must be both, in or out"),
])
def test_what_has_no_answer_is_an_error(runner, name, arcs, settings, message):
    done = runner(name, graphs.Graph(2, arcs)).outcome(**settings)
    assert done.returncode == 1 and not done.stdout and message in done.stderr
