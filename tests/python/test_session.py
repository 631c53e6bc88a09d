"""Programs, keywords, results and failures of the Python package."""
import os
import signal
import subprocess
import sys
import threading
import time

import networkx
import pandas
import pytest

import s2bsp
from conftest import PACKAGE, ROOT
from processes import descendants

TOWNS = ROOT / "examples" / "towns.txt"
PATHS = """const long source = 1.
Path[t]($min(d)) :- t = source, d = 0.0; :- Path[s](d1), Edge[s](t, w), d = d1 + w."""
ENDLESS = "N(int i:iter, long n). N(0, 0). N(i + 1, n + 1) :- N(i, n), i < 2000000000. "


def test_the_readme_example():
    code = (ROOT / "README.md").read_text().split("```python\n")[1].split("```")[0]
    frame = pandas.read_csv(ROOT / "examples" / "follows.csv")
    graph = networkx.DiGraph(list(frame.itertuples(index=False, name=None)))
    ranks = dict(eval(code, {"s2bsp": s2bsp, "frame": frame}).values)
    assert ranks == pytest.approx(networkx.pagerank(graph, alpha=0.9, tol=1e-12, max_iter=1000))


def towns():
    return networkx.read_weighted_edgelist(TOWNS, nodetype=int, create_using=networkx.DiGraph)


@pytest.fixture(params=[{"threads": 2}, {"ranks": 3}], ids=["threads", "ranks"])
def db(request):
    with s2bsp.Session(**request.param) as session:
        session.run("Edge[long s]((long t, double w)).")
        session.load("Edge", TOWNS)
        session.run(PATHS)
        yield session


def has_right_paths(db, source=3):
    return dict(db.run("?- Path[t](d).", source=source)) == (
        networkx.single_source_dijkstra_path_length(towns(), source))


def test_a_session_answers_rules_and_algorithms_side_by_side(db):
    assert has_right_paths(db, 3) and has_right_paths(db, 5)
    for keywords, alpha in ({"damping": 0.5}, 0.5), ({}, 0.85):
        assert dict(db.run("pagerank", **keywords)) == pytest.approx(
            networkx.pagerank(towns(), alpha, tol=1e-12, max_iter=999), abs=1e-6)
    assert list(db.run("wcc", Edge=[("x", "y")])) == [("x", "x"), ("y", "x")]
    assert len(db.run("wcc")) == len(towns()) and has_right_paths(db)


def test_the_same_text_again_does_not_count_twice():
    with s2bsp.Session() as db:
        for rows in [1, 2], [5]:
            assert list(db.run("All($sum(x)) :- X(x). ?- All(n).", X=rows)) == [(sum(rows),)]


def test_a_program_is_a_name_a_path_or_text(tmp_path):
    path = tmp_path / "paths.sl"
    path.write_text("Edge[long s]((long t, double w)).\n" + PATHS + "\n?- Path[t](d).")
    expected = networkx.single_source_dijkstra_path_length(towns(), 2)
    for program in "sssp", path, str(path), path.read_text():
        assert dict(s2bsp.run(program, Edge=TOWNS, source=2, mode="async")) == expected


def test_results():
    rows, holds, fails, empty = s2bsp.run_all(
        'R(1, "<b>", 0.5). R(2, "c", 1.5). ?- R(n, name, x). ?- R(1, _, _). ?- R(3, _, _). '
        "?- R(3, name, x).")
    assert (rows.columns, len(rows), bool(holds), bool(fails)) == (["n", "name", "x"], 2, 1, 0)
    pandas.testing.assert_frame_equal(
        rows.to_pandas(), pandas.DataFrame({"n": [1, 2], "name": ["<b>", "c"], "x": [0.5, 1.5]}),
        check_dtype=False)
    assert rows.to_numpy()["x"].tolist() == [0.5, 1.5] and empty.to_pandas().shape == (0, 2)
    assert list(rows.to_networkx().edges(data=True)) == [(1, "<b>", {"x": 0.5}),
                                                         (2, "c", {"x": 1.5})]
    assert rows.stats["complete"] and "&lt;b&gt;" in rows._repr_html_()


@pytest.mark.parametrize("program, keywords, message", [
    ("A(1).\n?- A(x", {}, r"<text>:2:7: error: .*\n +2 \| \?- A\(x\n +\| +\^"),
    ("pagrank", {}, "did you mean 'pagerank'"),
    ("pagerank", {"Edge": [], "dampng": 1}, "did you mean 'damping'"),
    ("pagerank", {"Edge": [], "damping": "high"}, "damping"),
    ("pagerank", {"Edge": [], "damping": [1]}, "damping is a constant"),
    ("pagerank", {"Edge": "nowhere.csv"}, "nowhere.csv"),
    ("pagerank", {"Edge": [(1, 2)], "damping": 1.5}, "damping is from 0 to 1"),
    ("?- E(a, b).", {"E": "e.csv"}, "needs a declaration"),
    ("A(1).", {}, "no query"),
    ("A(1). ?- A(x).", {"ranks": 0}, "-n"),
])
def test_errors(program, keywords, message):
    with pytest.raises(s2bsp.Error, match=message):
        s2bsp.run(program, **keywords)


def test_ctrl_c_stops_the_query_and_keeps_the_session(db):
    def press(line):
        if line and not pressed:
            pressed.append(line)
            threading.Thread(target=os.kill, args=(os.getpid(), signal.SIGINT)).start()

    pressed, db._connection.progress = [], press
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            db.run(ENDLESS + "?- N($last, n).")
    finally:
        signal.signal(signal.SIGINT, previous)
    assert pressed and has_right_paths(db)


def test_a_killed_worker_is_an_error_and_the_files_load_again(db):
    def kill(line):
        if line and not killed:
            killed.append(descendants(os.getpid(), "s2bsp-worker")[-1])
            os.kill(killed[0], signal.SIGKILL)

    killed, db._connection.progress = [], kill
    with pytest.raises(s2bsp.WorkerLost):
        db.run(ENDLESS + "?- N($last, n).")
    assert has_right_paths(db)


def test_closing_ends_the_processes():
    before = set(descendants(os.getpid(), "s2bsp"))
    with s2bsp.Session() as db:
        started = set(descendants(os.getpid(), "s2bsp")) - before
    deadline = time.monotonic() + 60
    while started & set(descendants(os.getpid(), "s2bsp")) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert started and not started & set(descendants(os.getpid(), "s2bsp"))
    with pytest.raises(s2bsp.Error, match="closed"):
        db.tables()


def test_only_the_standard_library_is_needed():
    code = "import s2bsp; print(list(s2bsp.run('wcc', Edge=[('a', 'b')])))"
    run = subprocess.run([sys.executable, "-B", "-S", "-c", code], text=True, capture_output=True,
                         env=dict(os.environ, PYTHONPATH=str(PACKAGE)), timeout=300)
    assert (run.stdout, run.stderr) == ("[('a', 'a'), ('b', 'a')]\n", "")


def test_a_rule_counts_once_whatever_else_its_text_has():
    with s2bsp.Session() as db:
        db.load("Sale", [("a", 1), ("a", 2)])
        for query in "?- All[w](n).", "?- All[w](n), n > 0.":
            assert list(db.run("All[w]($sum(n)) :- Sale[w](n). " + query)) == [("a", 3)]


@pytest.mark.parametrize("titles", ["source target year weight", "year weight target source"])
def test_an_algorithm_takes_an_undeclared_table_by_its_titles(titles):
    frame = pandas.DataFrame({"source": [1, 2], "target": [2, 3], "year": 2020, "weight": [5, 1]})
    with s2bsp.Session() as db:
        db.load("Edge", [("of another", "shape")])
        db.load("Edge", frame[titles.split()], replace=True)
        assert dict(db.run("sssp", source=1)) == {1: 0, 2: 5, 3: 6}
        with pytest.warns(s2bsp.Note, match="titles suggest another"):
            db.run("import sssp(Edge, source = 1) as Mine.")


def test_what_is_left_out_is_noted():
    with pytest.warns(s2bsp.Note, match="has 1 of the 2"):
        s2bsp.run("?- Sale(who, n).", Sale=[("a", 1), ("a", 1)])
    with pytest.warns(s2bsp.Note, match="w from 'year'"):
        s2bsp.run("sssp", Edge=pandas.DataFrame({"a": [1], "b": 2, "year": 3, "km": 4}), source=1)


def test_nothing_stays_of_a_call_or_of_a_dropped_graph():
    graph = networkx.DiGraph([(1, 2)])
    graph.add_node(9)
    with s2bsp.Session() as db:
        db.run("wcc", Edge=[(4, 5)])
        db.load("Edge", graph)
        assert dict(db.run("import wcc(Edge). ?- wcc::Component[v](c).")) == {1: 1, 2: 1}
        assert dict(db.run("wcc")) == {1: 1, 2: 1, 9: 9}
        db.load("Edge", [(3, 4)], replace=True)
        assert dict(db.run("wcc")) == {3: 3, 4: 3}
        db.load("Edge", graph, replace=True)
        db.drop("Edge")
        db.load("Edge", [(6, 7)])
        assert dict(db.run("wcc")) == {6: 6, 7: 6}


def test_names_cannot_displace_appended_integers():
    with s2bsp.Session() as db:
        db.run("Edge[id s]((id t)).", Edge=[(1, 2)])
        with pytest.raises(s2bsp.Error, match="those that were appended to Edge are integers"):
            db.load("Edge", [("a", "b")])
        assert list(db.run("?- Edge[s](t).")) == [(1, 2)]
