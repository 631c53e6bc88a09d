"""The cell magic %%s2bsp. The cells of a notebook share one session."""
from __future__ import annotations

import argparse
import shlex
import sys
from typing import Any, NoReturn

from .columns import is_a
from .errors import Error, fault
from .loading import NAME, Input
from .programs import Program
from .result import Result
from .session import Session
from .sources import is_frame, is_graph
from .tracing import record


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise fault(f"{message}\n{self.format_usage().rstrip()}")


def _parse(line: str) -> argparse.Namespace:
    parser = _Parser(prog="%%s2bsp", add_help=False)
    parser.add_argument("bindings", nargs="*", metavar="NAME=EXPRESSION")
    parser.add_argument("-o", dest="output", metavar="VARIABLE")
    parser.add_argument("--session", metavar="VARIABLE")
    parser.add_argument("--plan", action="store_true")
    parser.add_argument("--trace", action="store_true")
    parser.add_argument("--mode", metavar="MODE[,MODE]")
    words = shlex.shlex(line, posix=False)
    words.whitespace_split = True
    try:
        return parser.parse_intermixed_args(list(words))
    except ValueError as error:
        parser.error(str(error))


def _is_table(value: object) -> bool:
    return not isinstance(value, type) and (
        is_frame(value) or is_graph(value) or is_a(value, "numpy", "ndarray")
        or isinstance(value, (Input, list, tuple, set, dict))
        or hasattr(value, "__arrow_c_stream__"))


class Cells:
    def __init__(self, shell: Any) -> None:
        self._shell = shell
        self._session: Session | None = None

    def _session_for(self, variable: str | None) -> Session:
        if variable:
            session = self._shell.user_ns.get(variable)
            if not isinstance(session, Session):
                raise fault(f"--session takes the name of a Session, and {variable!r} is none")
            return session
        if not self._session or not self._session._connection.is_open:
            self._session = Session()
        return self._session

    def _keywords(self, session: Session, program: Program, bindings: list[str]) -> dict[str, Any]:
        """A table without rules takes the notebook's variable of its name, as it is now."""
        outline, variables = session._outline(program), self._shell.user_ns
        derived = {table for table, _, origin, _ in session.tables() if "rules" in origin}
        inputs = (outline.declared | outline.read) - outline.derived - derived
        keywords = {table: variables[table] for table in inputs if _is_table(variables.get(table))}
        for binding in bindings:
            name, _, expression = binding.partition("=")
            if not expression or not NAME.fullmatch(name.replace("::", "_")):
                raise fault(f"expected NAME=EXPRESSION, such as source=3, and not {binding!r}")
            keywords[name] = self._shell.ev(expression)
        return keywords

    def run(self, line: str, cell: str) -> Result | None:
        """Runs the cell's rules, in place of earlier rules for the same tables.

        %%s2bsp [NAME=EXPRESSION]... [-o VARIABLE] [--session VARIABLE] [--plan]
                [--trace [--mode MODE[,MODE]]]
        """
        options, show = _parse(line), sys.modules["IPython.display"].display
        if options.mode and not options.trace:
            raise fault("--mode goes with --trace; otherwise give --session a Session(mode=...)")
        session = self._session_for(options.session)
        program = Program("\n" + cell, "<cell>", "cell")  # so that lines count as in the cell
        keywords = self._keywords(session, program, options.bindings)
        results = session._run(program, keywords)
        if options.plan:
            show(session.explain())
        if options.trace:
            show(record(program, keywords,
                        ["-t", "2", *(["--mode", options.mode] if options.mode else [])]))
        for result in results[:-1]:
            show(result)
        if options.output:
            self._shell.user_ns[options.output] = results[-1] if results else None
        return results[-1] if results else None


def load_ipython_extension(shell: Any) -> None:
    if shell.find_cell_magic("s2bsp"):
        return
    cells = Cells(shell)

    def s2bsp(line: str, cell: str) -> Result | None:
        try:
            return cells.run(line, cell)
        except Error as error:  # the place in the rules says more than Python's stack would
            lines = str(error).splitlines()
            setattr(error, "_render_traceback_", lambda: lines)
            raise

    s2bsp.__doc__ = Cells.run.__doc__
    setattr(s2bsp, "_ipython_magic_no_var_expand", True)  # $sum is no Python variable
    shell.register_magic_function(s2bsp, "cell")
