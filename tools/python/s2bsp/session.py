"""Sessions, and one program run in a session of its own."""
from __future__ import annotations

import difflib
import numbers
import os
import re
import threading
from typing import Any, Mapping, Sequence

from . import loading
from .calls import Calls
from .connection import Connection, Progress
from .display import Plan, default_progress
from .errors import fault, warn
from .programs import Outline, Program, Source, program_of
from .result import Result

# The keywords of run() that are for its session, unless the program has a constant of that name.
SESSION_OPTIONS = {"ranks", "threads", "shards", "hosts", "hostfile", "mode", "delta",
                   "tolerance"}


def constant_text(name: str, value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, numbers.Integral) or type(value).__name__ in ("bool", "bool_"):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value)).removesuffix(".0")
    raise fault(f"{name} is a constant, and takes a number or a string; it was given "
                f"{repr(value)[:40]}")


class Session:
    """Keeps tables in memory, and answers one query after another.

    `ranks` are processes, each with `threads`, on `hosts`. Other keywords are options of
    `s2bsp shell`, such as `mode="async"`. Calls from several threads take turns.
    """

    def __init__(self, ranks: int | None = None, threads: int | None = None,
                 hosts: str | Sequence[str] | None = None, *,
                 progress: Progress | bool = True, **options: Any) -> None:
        words = loading.option_words({"hosts": hosts, **options})
        for flag, count in ("-n", ranks), ("-t", threads):
            words += [] if count is None else [flag, str(count)]
        shown = default_progress() if progress is True else progress or None
        self._connection = Connection(words, shown)
        self._turn = threading.RLock()
        self._loader = loading.Loader(self._connection)
        self._calls = Calls(self._connection, self._loader)

    def __enter__(self) -> Session:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with self._turn:
            self._connection.close()

    def interrupt(self) -> None:
        """Stops the call that another thread is making, which then raises Error."""
        self._connection.interrupt()

    def run(self, program: Source, /, **keywords: Any) -> Result:
        """Adds a program's statements, and returns the answer to its last query.

        Each keyword gives a constant its value, or replaces a table's input. Without a query
        the result is empty.
        """
        results = self.run_all(program, **keywords)
        return results[-1] if results else Result.empty()

    def run_all(self, program: Source, /, **keywords: Any) -> list[Result]:
        """Likewise, with the answer to each query."""
        return self._run(program_of(program), keywords)

    def load(self, table: str, source: Any, /, **options: Any) -> None:
        """Adds rows to a table. The options are those of an input, and `replace`."""
        with self._turn:
            self._loader.load(table, source, options)

    def set(self, **constants: Any) -> None:
        for name, value in constants.items():
            self._command("set", name, constant_text(name, value))

    def save(self, table: str, path: str | os.PathLike[str], **options: Any) -> None:
        """Writes a whole table, in the format of the path's extension."""
        self._command("save", table, loading.path_word(path), *loading.option_words(options))

    def drop(self, *names: str) -> None:
        with self._turn:
            self._command("drop", *names)
            for name in names:
                self._loader.forget(name)

    def tables(self) -> Result:
        return self._command("tables")[0]

    def explain(self) -> Plan:
        """The plan of the last query. A notebook shows it as a graph."""
        with self._turn:
            text, graph = ("".join(line + "\n" for line, in self._command(word)[0])
                           for word in ("explain", "draw"))
        return Plan(text, graph)

    # ---- Within the package ----

    def _command(self, *words: str) -> list[Result]:
        with self._turn:
            return self._connection.command(*words)

    def _kinds(self) -> dict[str, str]:
        """Whether each name is a "table" or a "constant"."""
        return {name: kind for kind, name in self._command("names")[0]}

    def _outline(self, program: Program) -> Outline:
        return Outline(self._command("outline", program.text, program.path)[0])

    def _run(self, program: Program, keywords: Mapping[str, Any]) -> list[Result]:
        with self._turn:
            if program.kind == "algorithm":
                self._calls.begin(program, keywords)
                self._bind(keywords, program.name + "::")
            else:
                self._bind(self._define(program, keywords), "")
            return self._command("ask")

    def _define(self, program: Program, keywords: Mapping[str, Any]) -> dict[str, Any]:
        """Tables that are inferred from their data come first. Returns the other keywords."""
        outline, rest, inferred = self._outline(program), dict(keywords), self._loader.inferred
        known = {*outline.declared, *outline.derived, *self._kinds().keys() - inferred.keys()}
        for table in sorted((outline.read | inferred.keys()) & keywords.keys() - known):
            if not isinstance(keywords[table], (str, os.PathLike)):
                self._loader.load(table, rest.pop(table), {"replace": True})
            elif table not in inferred:
                raise fault(f"{table} is given a file, so it needs a declaration, such as "
                            f"'{table}[id s]((id t)).'")
        self._calls.end({table.partition("::")[0] for table in outline.declared if "::" in table})
        self._command("define", program.text, program.path, program.kind)
        for table in outline.declared:
            inferred.pop(table, None)
        for table, given in outline.links:
            places = self._loader.places(table, inferred[given]) if given in inferred else []
            if places != list(range(len(places))):
                warn(f"s2bsp: note: {table} takes the columns of {given} in their order, although "
                     "their titles suggest another; choose them with Input(data, columns=...)")
        return rest

    def _bind(self, keywords: Mapping[str, Any], scope: str) -> None:
        kinds = self._kinds() if keywords else {}
        for name in keywords:
            if scope + name not in kinds:
                own = [known.removeprefix(scope) for known in kinds if known.startswith(scope)]
                near = difflib.get_close_matches(name, own, 1)
                raise fault(f"the keyword {name!r} names no table and no constant"
                            + (f"; did you mean {near[0]!r}?" if near else ""))
        for name in sorted(keywords, key=lambda name: (kinds[scope + name] != "table",
                                                       name == "Vertex")):
            if kinds[scope + name] == "table":
                self._loader.load(scope + name, keywords[name], {"replace": True})
            else:
                self._command("set", scope + name, constant_text(name, keywords[name]))


def run_all(program: Source, /, **keywords: Any) -> list[Result]:
    """Runs a program in a session of its own, and returns the answer to each query."""
    found = program_of(program).by_itself()
    constants = re.findall(r"\bconst\s+\w+\s+(\w+)", found.text)
    options = {name: keywords.pop(name) for name in SESSION_OPTIONS & keywords.keys()
               if name not in constants}
    with Session(**options) as session:
        return session._run(found, keywords)


def run(program: Source, /, **keywords: Any) -> Result:
    """Runs a library's algorithm, a file or rule text, and returns the answer to its last query.

    Keywords name tables or constants, or else are options such as `ranks`.
    """
    results = run_all(program, **keywords)
    if not results:
        raise fault("the program has no query, such as '?- Path[t](d).'")
    return results[-1]
