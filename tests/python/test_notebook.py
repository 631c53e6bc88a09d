"""Runs notebooks in a real kernel."""
import json
import os
import sys

import nbclient
import nbformat
import pytest

from conftest import PACKAGE, ROOT


@pytest.fixture(autouse=True)
def kernel(tmp_path, monkeypatch):
    """This Python, whatever kernels the user has."""
    folder = tmp_path / "kernels" / "tested"
    folder.mkdir(parents=True)
    (folder / "kernel.json").write_text(json.dumps({
        "argv": [sys.executable, "-B", "-m", "ipykernel_launcher", "-f", "{connection_file}"],
        "display_name": "tested", "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(PACKAGE), str(ROOT / "tests/python")]))


def outputs_of(notebook, **options):
    nbclient.NotebookClient(notebook, kernel_name="tested", timeout=300, **options).execute(
        cwd=ROOT / "examples")
    return [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]


def run_cells(*cells):
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    return outputs_of(notebook, allow_errors=True)


def shown(outputs, kind):
    return "".join(output.get("data", {}).get(kind, "") for output in outputs)


def test_the_example():
    outputs = sum(outputs_of(nbformat.read(ROOT / "examples" / "tour.ipynb", 4)), [])
    page = shown(outputs, "text/html")
    assert "<td>Oslo</td><td>463</td>" in page and "<iframe" in page
    assert "<svg" in shown(outputs, "image/svg+xml")
    assert not [output for output in outputs if output.get("name") == "stderr"]


def test_cells_see_frames_and_can_be_edited():
    cell = "%%s2bsp -o out\nAll($sum({})) :- Sale(_, x).\n?- All(total)."
    *_, first, _, edited, variable, wrong = run_cells(
        "import pandas, s2bsp\nSale = pandas.DataFrame({'who': ['a', 'b'], 'n': [1, 2]})",
        cell.format("x"), "Sale.n *= 10.0", cell.format("x * 2"), "list(out)", cell.format("y"))
    assert "<td>3</td>" in shown(first, "text/html") and "<td>60</td>" in shown(edited, "text/html")
    assert shown(variable, "text/plain") == "[(60.0,)]"
    assert wrong[0].traceback[0].startswith("<cell>:2:10: error: ")


def test_the_kernel_outlives_a_killed_worker_and_a_rule_that_runs_out_of_memory():
    *_, too_large, killed, after = run_cells(
        """import os, resource, signal, threading, processes, s2bsp
db = s2bsp.Session(threads=2)
worker = processes.descendants(os.getpid(), "s2bsp-worker")[-1]
size = int(open(f"/proc/{worker}/statm").read().split()[0]) * resource.getpagesize()
resource.prlimit(worker, resource.RLIMIT_AS, (size + (400 << 20),) * 2)
bar = db._connection.progress""",
        "%%s2bsp --session db\nBig[a](b) :- a = $range(0, 40000), b = $range(0, 40000).\n"
        "?- Big[a](b).",
        """def kill(line):
    bar(line)
    if line and worker in processes.descendants(os.getpid(), "s2bsp-worker"):
        os.kill(worker, signal.SIGKILL)
db._connection.progress = kill
db.run("N(int i:iter). N(0). N(i + 1) :- N(i), i < 2000000000. ?- N($last).")""",
        "%%s2bsp --session db\nA(42).\n?- A(x).")
    assert (too_large[-1].ename, killed[-1].ename) == ("OutOfMemory", "WorkerLost")
    assert killed[0].output_type == "display_data"  # the progress bar
    assert "<td>42</td>" in shown(after, "text/html")
