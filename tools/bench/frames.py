"""Times PageRank from a frame to a frame, beside igraph and beside a run from the text file.

    PYTHONPATH=tools/python python3 tools/bench/frames.py [SCALE]
"""
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, Callable

import igraph
import pandas

import s2bsp
from s2bsp.installation import command_path, prefix

REPEATS = 3


def timed(job: Callable[[], Any], repeats: int) -> tuple[float, Any]:
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        answer = job()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), answer


def arcs_file(scale: str) -> Path:
    """Two columns, so that the text has no more to read than the frame."""
    path = prefix() / "bench" / f"arcs{scale}.txt"
    if not path.exists():
        path.parent.mkdir(exist_ok=True)
        part = path.with_suffix(".part")
        subprocess.run([command_path(), "gen", "rmat", scale, "-o", part], check=True)
        subprocess.run([command_path(), "run", "-e", "Arc[long s]((long t)).", "-i", f"Arc={part}",
                        "-o", f"Arc={path}"], check=True)
        part.unlink()
    return path


def by_igraph(frame: Any) -> Any:
    """Its vertices are numbered from 0 without gaps, as are those of `frame`."""
    graph = igraph.Graph(edges=frame.to_numpy(), directed=True)
    return pandas.DataFrame({"score": graph.pagerank()})


def main() -> None:
    path = arcs_file(sys.argv[1] if len(sys.argv) > 1 else "20")
    frame = pandas.read_csv(path, sep="\t", names=["source", "target"])
    numbers = pandas.Index(sorted(frame.source.unique()))
    numbered = frame.apply(numbers.get_indexer)
    line = [str(command_path()), "run", "pagerank", str(path), "--answer", f"{path}.csv"]
    ours, answer = timed(lambda: s2bsp.run("pagerank", Edge=frame).to_pandas(), REPEATS)
    text, _ = timed(lambda: subprocess.run(line, check=True), REPEATS)
    theirs, expected = timed(lambda: by_igraph(numbered), 1)
    error = (answer.score - expected.score).abs().sum(skipna=False)
    if not error < 1e-6:
        sys.exit(f"the scores differ from igraph's by {error}")
    print("| Arcs | Frame to frame, s | igraph, s | Ratio | From text, s | Ratio |")
    print("|--:|--:|--:|--:|--:|--:|")
    print(f"| {len(frame):,} | {ours:.2f} | {theirs:.2f} | {ours / theirs:.2f} | {text:.2f} "
          f"| {ours / text:.2f} |")


if __name__ == "__main__":
    main()
