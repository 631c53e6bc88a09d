"""Records a run for the superstep player. Only the command can trace, so data goes by files."""
from __future__ import annotations

import subprocess
import tempfile
from pathlib import Path
from typing import Any, Mapping, Sequence

from .display import Player
from .errors import Error
from .installation import command_path
from .programs import Program, Source, program_of
from .session import Session, constant_text


def record(program: Program, keywords: Mapping[str, Any], options: Sequence[str]) -> Player:
    with tempfile.TemporaryDirectory(prefix="s2bsp-") as folder, Session() as session:
        session._bind(session._define(program, keywords), "")
        words = list(options)
        declarations = "".join(f"\n{table}({columns})." for table, columns, *_ in session.tables()
                               if table in session._loader.inferred)
        for place, (table, columns, origin, _) in enumerate(session.tables()):
            if origin.startswith("input"):
                words += ["-i", f"{table}={_saved_input(session, table, origin, folder, place)}"]
        for name, kind in session._kinds().items():
            if kind == "constant" and name in keywords:
                words += ["-D", f"{name}={constant_text(name, keywords[name])}"]
        page = Path(folder, "trace.html")
        path = "-" if declarations or program.kind != "file" else program.path
        run = subprocess.run(
            [str(command_path()), "run", path,
             "--trace", str(page), *words], input=program.text + declarations, text=True,
            errors="surrogateescape", stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        if run.returncode:
            raise Error(run.stderr.rstrip("\n"))
        return Player(page.read_text(encoding="utf-8", errors="replace"))


def _saved_input(session: Session, table: str, origin: str, folder: str, place: int) -> str:
    if origin != "input":
        raise Error(f"s2bsp: error: {table} has both rules and data, which a trace cannot take "
                    "from Python; give the data to a table of its own")
    path = f"{folder}/{place}.csv"
    session.save(table, path)
    return path


def trace(program: Source, /, *, mode: str | None = None, threads: int = 2,
          **keywords: Any) -> Player:
    """Runs a whole program on small data, and returns a page that steps through the run."""
    return record(program_of(program).by_itself(), keywords,
                  ["-t", str(threads), *(["--mode", mode] if mode else [])])
