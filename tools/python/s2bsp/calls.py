"""Calls an algorithm of the library in a session, by importing it under its own name."""
from __future__ import annotations

import re
from typing import Collection

from .connection import Connection
from .loading import Loader
from .programs import Program

SHARED_TABLES = ("Edge", "Vertex")


class Calls:
    def __init__(self, connection: Connection, loader: Loader) -> None:
        self._connection, self._loader = connection, loader
        self._called: set[str] = set()  # their tables may still hold their keywords

    def end(self, names: Collection[str]) -> None:
        """Drops the rows that these algorithms were given."""
        ended = self._called.intersection(names)
        if ended:
            for table, (_, origin, _) in self._loader.tables().items():
                if table.partition("::")[0] in ended and origin.startswith("input"):
                    self._connection.command("clear", table)
        self._called -= ended

    def begin(self, algorithm: Program, keywords: Collection[str]) -> None:
        """It reads the session's Edge and Vertex, unless it is to be given an Edge."""
        name, rules, links = algorithm.name, [], []
        self.end([name])
        self._called.add(name)
        for table, (_, origin, _) in self._loader.tables().items():
            if table in SHARED_TABLES and origin != "nothing" and (
                    table not in keywords and "Edge" not in keywords):
                rule = self._rearranging(table, name)
                rules.append(rule)
                links.append(f"{table} = {table}_for_{name}" if rule else table)
        query = re.sub(r"\b[A-Z]\w*(?=[\[(])", rf"{name}::\g<0>",
                       algorithm.text[algorithm.text.rindex("\n?-"):])
        arguments = f"({', '.join(links)})" if links else ""
        self._define(name, f"{''.join(rules)}import {name}{arguments}.{query}")

    def _define(self, name: str, text: str) -> None:
        self._connection.command("define", text, f"<{name}>", "cell")

    def _rearranging(self, table: str, name: str) -> str:
        """A rule that picks an inferred table's columns by their titles, or "" if they fit."""
        titles = self._loader.inferred.get(table)
        if not titles:
            return ""
        self._define(name, f"import {name}.")
        places = self._loader.places(f"{name}::{table}", titles)
        if places == list(range(len(titles))):
            return ""
        taken = ", ".join(f"c{at}" for at in places)
        given = ", ".join(f"c{at}" if at in places else "_" for at in range(len(titles)))
        return f"{table}_for_{name}({taken}) :- {table}({given}).\n"
