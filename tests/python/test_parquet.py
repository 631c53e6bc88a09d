"""Parquet files and folders, beside what DuckDB writes and reads."""
import os

import pytest

import s2bsp

COPY = "Edge[id s]((id t, double w = 1)). ?- Edge[s](t, w)."
ARCS = "SELECT i % 97 AS source, i AS target, i / 4 AS weight FROM range(20000) r(i)"
ROWS = sorted((i % 97, i, i / 4) for i in range(20000))


def rows_in(text):
    return [(int(s), int(t), float(w)) for s, t, w in map(str.split, text.splitlines())]


@pytest.mark.parametrize("ranks", ["-n1", "-t2", "-n3"])
def test_a_file_of_many_groups_and_a_folder_of_parts(command, duck, tmp_path, ranks):
    duck.rows(f"COPY ({ARCS}) TO '{tmp_path}/one' (FORMAT parquet, ROW_GROUP_SIZE 2048)")
    file = (tmp_path / "one").rename(tmp_path / "it's [a] *.parquet")
    (tmp_path / "parts").mkdir()
    for part in range(4):
        duck.rows(f"COPY (SELECT weight, target, source FROM ({ARCS}) WHERE target % 4 = {part}) "
                  f"TO '{tmp_path}/parts/part-{part}.parquet' (COMPRESSION zstd)")
    for path in file, tmp_path / "parts":
        assert rows_in(command("run", "-e", COPY, "-i", f"Edge={path}", ranks).stdout) == ROWS


@pytest.mark.parametrize("target, pattern", [("out.parquet", ""), ("out.parquet/", "*.parquet")])
def test_duckdb_reads_what_is_written(command, duck, tmp_path, target, pattern):
    (tmp_path / "in.csv").write_text('s,t,w\né,"it\'s, ""x""",0.1\n"",b,-inf\n')
    run = command("run", "-e", COPY, "-i", "Edge=in.csv", "-o", f"Edge={target}", "-n3",
                  cwd=tmp_path)
    assert run.returncode == 0, run.stderr
    assert duck.rows(f"SELECT s, t, w FROM '{tmp_path}/{target}{pattern}' ORDER BY s") == [
        ("", "b", "-inf"), ("é", 'it\'s, "x"', "0.1")]


def test_jobs_and_sessions(command, duck, tmp_path):
    duck.rows(f"COPY ({ARCS}) TO '{tmp_path}/in.parquet'")
    with s2bsp.Session(ranks=2) as db:
        assert list(db.run(COPY, Edge=tmp_path / "in.parquet")) == ROWS
        db.save("Edge", tmp_path / "saved.parquet")
    (tmp_path / "copy.sl").write_text(COPY)
    (tmp_path / "job.yaml").write_text(
        "program: copy.sl\ninputs: {Edge: saved.parquet}\noutputs: {Edge: out.parquet}\n")
    assert rows_in(command("run", tmp_path / "job.yaml").stdout) == ROWS
    assert duck.rows(f"SELECT count(*), sum(t) FROM '{tmp_path}/out.parquet'") == [
        ("20000", str(sum(range(20000))))]


@pytest.mark.parametrize("query, words", [
    ("SELECT i AS s, nullif(i, 4000) AS t FROM range(5000) r(i)", ["null", "4001"]),
    ("SELECT 1 AS s, [1, 2] AS t", ["INTEGER[]"]),
    ("SELECT 1 AS s, 2 AS t, 'NaN'::DOUBLE AS w", ["row 1"]),
    ("SELECT 1 AS s, 2.5 AS t", ["row 1"]),
])
def test_what_does_not_fit_is_refused(command, duck, tmp_path, query, words):
    duck.rows(f"COPY ({query}) TO '{tmp_path}/bad.parquet'")
    run = command("run", "-e", COPY.replace("id ", "long "), "-i", "Edge=bad.parquet", cwd=tmp_path)
    assert (run.returncode, run.stdout) == (1, "")
    assert all(word in run.stderr for word in ["bad.parquet", *words]), run.stderr


def test_a_file_that_is_cut_short(command, duck, tmp_path):
    duck.rows(f"COPY ({ARCS}) TO '{tmp_path}/cut.parquet'")
    os.truncate(tmp_path / "cut.parquet", 5000)
    run = command("run", "wcc", "cut.parquet", cwd=tmp_path)
    assert run.returncode == 1 and run.stderr.count("error") == 1 and "cut.parquet" in run.stderr


def test_without_duckdb_the_error_says_how_to_get_it(command, tmp_path):
    (tmp_path / "in.parquet").write_bytes(b"PAR1\x15\x00\x15\x00PAR1")
    (tmp_path / "in.txt").write_text("1 2\n")
    for words in ["in.parquet"], ["in.txt", "--answer", "out.parquet"]:
        run = command("run", "wcc", *words, cwd=tmp_path,
                      env=dict(os.environ, S2BSP_DUCKDB=str(tmp_path / "none.so")))
        assert run.returncode != 0 and "libduckdb.so" in run.stderr
    assert not (tmp_path / "out.parquet").exists()


def test_a_pipe_is_named_as_the_cause(command):
    run = command("run", "wcc", "-", input="PAR1\x15\x04")
    assert run.returncode == 1 and "Parquet, which is read only from a plain file" in run.stderr
