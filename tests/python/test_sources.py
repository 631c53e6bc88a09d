"""Each kind of Python data reaches a table with the right values, or is refused with its place."""
import collections
import itertools
import random

import igraph
import networkx
import numpy
import pandas
import pytest
import scipy.sparse

import s2bsp

RULES = "Edge[id s]((id t, double w = 1)). ?- Edge[s](t, w)."
ROWS = [(0, 1, 0.5), (0, 2, 2.0), (2, 1, 7.0)]
S, T, W = map(list, zip(*ROWS))
Arc = collections.namedtuple("Arc", "weight target source")


@pytest.fixture(scope="module")
def db():
    with s2bsp.Session(threads=2) as session:
        yield session


def directed():
    graph = networkx.DiGraph()
    graph.add_weighted_edges_from(ROWS)
    return graph


SOURCES = {
    "by name": lambda: pandas.DataFrame({"W": W, "note": None, "t": T, "S": S}),
    "by meaning": lambda: pandas.DataFrame({"weight": W, "dst": T, "src": S}),
    "by position": lambda: pandas.DataFrame({"who": S, "whom": T, "km": W}),
    "untitled": lambda: pandas.DataFrame(ROWS),
    "index": lambda: pandas.DataFrame(ROWS, columns=["s", "t", "w"]).set_index(["s", "t"]),
    "series": lambda: pandas.DataFrame(ROWS, columns=["s", "t", "w"]).set_index(["s", "t"])["w"],
    "other types": lambda: pandas.DataFrame({
        "s": pandas.array(S, "UInt8"), "t": pandas.Categorical(T), "w": numpy.float32(W)}),
    "chosen": lambda: s2bsp.Input(pandas.DataFrame({"a": W, "b": T, "c": S}), columns="c,b,a"),
    "matrix": lambda: numpy.array(ROWS),
    "arrays": lambda: (numpy.array(S, ">i2"), numpy.array(T * 2, "u8")[:3], numpy.array(W)),
    "strided": lambda: {"s": numpy.repeat(S, 2)[::2], "t": T, "w": tuple(W)},
    "records": lambda: numpy.array(ROWS, [("s", "i1"), ("t", "i8"), ("w", "f8")]),
    "sparse": lambda: scipy.sparse.coo_matrix((W[:2] + [3, 4, 0], (S + [2, 1], T + [1, 1]))),
    "networkx": directed,
    "igraph": lambda: igraph.Graph(list(zip(S, T)), directed=True, edge_attrs={"weight": W}),
    "generator": lambda: (row for row in ROWS),
    "named tuples": lambda: [Arc(w, t, s) for s, t, w in ROWS],
    "dicts": lambda: [{"w": w, "s": s, "t": t} for s, t, w in ROWS],
    "mapping": lambda: {(s, t): w for s, t, w in ROWS},
    "result": lambda: s2bsp.run(RULES, Edge=ROWS),
}


@pytest.mark.parametrize("kind", SOURCES)
def test_each_source_gives_the_same_rows(db, kind):
    assert list(db.run(RULES, Edge=SOURCES[kind]())) == ROWS


def test_a_path_is_a_file(db, tmp_path):
    path = tmp_path / "it's a.csv.gz"
    pandas.DataFrame(ROWS, columns=["from", "to", "weight"]).to_csv(path)
    assert list(db.run(RULES, Edge=path)) == list(db.run(RULES, Edge=str(path))) == ROWS


def test_an_undirected_graph_gives_both_arcs_and_its_isolated_vertices(db):
    graph = networkx.Graph([("a", "b")])
    graph.add_node("lone")
    assert list(db.run(RULES, Edge=graph)) == [("a", "b", 1), ("b", "a", 1)]
    assert dict(db.run("degree", Edge=graph)) == {"a": 1, "b": 1, "lone": 0}
    assert dict(db.run("degree", Edge=[("a", "c")])) == {"a": 1, "c": 1}


def test_input_may_change_between_numbers_and_names_with_and_without_weights(db, tmp_path):
    lines = [(1, 2), (3, 4, 0.5), ("a", "b"), ("c", "d", 1.5)]
    steps = [(line, by_file) for line in lines for by_file in (False, True)]
    for line, by_file in sum(itertools.product(steps, repeat=2), ()):
        (tmp_path / "edges").write_text(" ".join(map(str, line)))
        assert list(db.run(RULES, Edge=tmp_path / "edges" if by_file else [line])) == [
            (*line, 1)[:3]]


def test_integers_among_names_are_names(db):
    assert list(db.run(RULES, Edge=[(-7, "x")])) == [("-7", "x", 1)]


def test_strings_stay_data(db):
    texts = ['"). Evil(1). ?- Evil(x', "", "tab\tline\n", "é😀", "\udcff", "$sum", "%s"]
    assert db.run("Text(String x). ?- Text(x).", Text=texts).to_pandas().x.tolist() == sorted(
        texts, key=lambda text: text.encode(errors="surrogateescape"))
    for text in texts[:4]:
        assert list(db.run('const String c = "". Echo(c). ?- Echo(x).', c=text)) == [(text,)]


@pytest.mark.parametrize("ranks", [1, 3])
def test_many_rows_on_several_ranks(ranks):
    draw = random.Random(ranks)
    rows = {(draw.randrange(-2**63, 2**63), f"n{draw.randrange(999)}", draw.random())
            for _ in range(60000)}
    result = s2bsp.run("?- Big(a, b, c).", Big=pandas.DataFrame(list(rows)), ranks=ranks)
    assert list(result) == sorted(rows)


@pytest.mark.parametrize("source, message", [
    (pandas.DataFrame({"s": [1, 2], "t": [1, None]}, index=["x", "y"]),
     r"column 't' for Edge: the value in row 2 \(index y\) is null"),
    (pandas.DataFrame({"s": pandas.array([1, 2, None], "Int64"), "t": 1}), "'s'.* row 3 .*null"),
    (pandas.DataFrame({"s": ["a", None], "t": "b"}), "'s'.* row 2 .*null"),
    (pandas.DataFrame({"s": ["a", numpy.nan], "t": "b"}), "'s'.* row 2 .*null"),
    (pandas.DataFrame({"s": [1], "t": pandas.Timestamp(0)}), "'t'.*type that rules lack"),
    (pandas.DataFrame({"target": [1], "node": [2]}), "target"),
    ((numpy.ma.array([1, 2], mask=[0, 1]), numpy.array([1, 2])), "column 1.* row 2 is null"),
    ((numpy.array([2**63], "u8"), numpy.array([1])), "row 1 does not fit"),
    ([(1, 2), (1, None)], "column 2 for Edge: the value in row 2 is null"),
    ([(1, 2), (2**64, 1)], "row 2 is 18446744073709551616, which does not fit"),
    ([(1, 2, 0.5), (1, 2, 2**53 + 1)], "row 2 .*a double cannot hold"),
    ([(1, 2), (1, 2.5)], "row 2 is not an integer"),
    ([(1, 2), ("a", 2)], "row 2 is 'a'"),
    ([(1, 2), (3,)], "row 2 is .3,., but the first has 2"),
    ([("a", "b\0")], "row 1 has a NUL"),
    ([((1, 2), 3)], "neither a number nor a string"),
    ({"s": [1, 2], "t": [1]}, "differ in length"),
    (numpy.arange(20).reshape(2, 10), "Transpose"),
    ({"a": ["b", "c"], "b": ["c", "d"], "c": ["a", "d"]}, "lists of neighbours"),
    (3, "Edge is a table"),
])
def test_bad_data_is_refused_and_the_older_rows_stay(db, source, message):
    db.run(RULES, Edge=ROWS)
    with pytest.raises(s2bsp.Error, match=message):
        db.load("Edge", source, replace=True)
    assert list(db.run("?- Edge[s](t, w).")) == ROWS


def test_arrow_from_duckdb(db, duck):
    stream = duck.query("SELECT (i / 4)::DECIMAL(9, 2) AS weight, DATE '2020-01-01' AS day, "
                        "'vertex number ' || i AS target, ('ab'[i % 2 + 1])::ENUM('a', 'b') AS "
                        "source FROM range(5000) r(i)")
    assert list(db.run(RULES, Edge=stream)) == sorted(
        ("ab"[i % 2], f"vertex number {i}", i / 4) for i in range(5000))
    with pytest.raises(s2bsp.Error, match="column 't' for Edge: the value in row 4001 is null"):
        db.run(RULES, Edge=duck.query("SELECT i AS s, nullif(i, 4000) AS t FROM range(5000) r(i)"))


def test_arrow_to_duckdb(db, duck):
    result = db.run(RULES, Edge=[("é", "", 0.5), ("a longer name than twelve", "b", -2)])
    assert duck.scan(result) == [("a longer name than twelve", "b", "-2.0"), ("é", "", "0.5")]
