"""Sessions, and one program run in a session of its own."""
from __future__ import annotations

import difflib
import numbers
import os
import re
import threading
from typing import Any, Mapping, Sequence

from . import loading
from .connection import Connection, Progress
from .display import Plan, default_progress
from .errors import fault
from .programs import Program, Source, program_of
from .result import Result

# The keywords of run() that are for its session, unless the program has a constant of that name.
SESSION_OPTIONS = {"ranks", "threads", "hosts", "hostfile", "mode", "delta", "tolerance"}


def constant_text(name: str, value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, numbers.Integral) or type(value).__name__ in ("bool", "bool_"):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value)).removesuffix(".0")
    raise fault(f"{name} is a constant, and takes a number or a string; it was given "
                f"{repr(value)[:40]}")


def _is_scalar(value: object) -> bool:
    return value is None or isinstance(value, (str, numbers.Number))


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
        self._implied: set[str] = set()  # the tables Vertex that hold the vertices of a graph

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
            self._load(table, source, options)

    def set(self, **constants: Any) -> None:
        for name, value in constants.items():
            self._command("set", name, constant_text(name, value))

    def save(self, table: str, path: str | os.PathLike[str], **options: Any) -> None:
        """Writes a whole table, in the format of the path's extension."""
        self._command("save", table, loading.path_word(path), *loading.option_words(options))

    def drop(self, *names: str) -> None:
        self._command("drop", *names)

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

    def _outline(self, program: Program) -> dict[str, list[str]]:
        """The tables that it "declares", "derives" and "reads"."""
        roles: dict[str, list[str]] = {"declares": [], "derives": [], "reads": []}
        for role, table in self._command("outline", program.text, program.path)[0]:
            roles[role].append(table)
        return roles

    def _run(self, program: Program, keywords: Mapping[str, Any]) -> list[Result]:
        with self._turn:
            scope = ""
            if program.kind == "algorithm":
                scope = self._import(program, keywords)
            else:
                keywords = self._declare_missing(program, keywords)
                self._command("define", program.text, program.path, program.kind)
            self._bind(keywords, scope)
            return self._command("ask")

    def _declare_missing(self, program: Program, keywords: Mapping[str, Any]) -> dict[str, Any]:
        """Loads the data for tables that are read and not declared. Returns the other keywords."""
        rest = dict(keywords)
        if not all(map(_is_scalar, keywords.values())):
            roles = self._outline(program)
            missing = {*roles["reads"]} - {*roles["declares"], *roles["derives"], *self._kinds()}
            for table in sorted(missing & rest.keys()):
                self._load(table, rest.pop(table), {})
        return rest

    def _import(self, algorithm: Program, keywords: Mapping[str, Any]) -> str:
        """An algorithm's names stay apart from the session's. It reads the session's Edge and
        Vertex unless it is given an Edge, and nothing is left of an earlier call."""
        scope, kinds = algorithm.name + "::", self._kinds()
        shared = [table for table in ("Edge", "Vertex")
                  if table in kinds and not {"Edge", table} & keywords.keys()]
        query = algorithm.text[algorithm.text.rindex("\n?-"):]
        text = (f"import {algorithm.name}{'(' + ', '.join(shared) + ')' if shared else ''}."
                + re.sub(r"\b[A-Z]\w*(?=[\[(])", scope + r"\g<0>", query))
        for table, _, origin, _ in self.tables():
            if table.startswith(scope) and origin.startswith("input"):
                self._command("clear", table)
        self._command("define", text, f"<{algorithm.name}>", "text")
        return scope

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
                self._load(scope + name, keywords[name], {"replace": True})
            else:
                self._command("set", scope + name, constant_text(name, keywords[name]))

    def _load(self, table: str, source: Any, options: Mapping[str, Any]) -> None:
        """A graph that is given as Edge also fills Vertex, if that is there and free."""
        vertices = loading.load(self._connection, table, source, options)
        self._implied.discard(table)
        if table.rpartition("::")[2] != "Edge":
            return
        other, replaces = table.removesuffix("Edge") + "Vertex", options.get("replace")
        if other in self._implied and replaces:
            self._command("clear", other)
        if vertices is not None and any(
                name == other and "," not in columns and (
                    origin == "nothing" or other in self._implied)
                for name, columns, origin, _ in self.tables()):
            loading.load(self._connection, other, vertices, {})
            self._implied.add(other)


def run_all(program: Source, /, **keywords: Any) -> list[Result]:
    """Runs a program in a session of its own, and returns the answer to each query."""
    found = program_of(program)
    if found.kind == "algorithm":
        found.kind = "file"  # there are no other names to keep apart from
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
