"""Gives a table of a session its rows, from a file or from Python data."""
from __future__ import annotations

import os
import re
from typing import Any, Iterable, Mapping, Sequence

from . import arrow
from .columns import Column, Unfit, column_of, letter_of
from .connection import Connection
from .errors import fault, warn
from .sources import Data, data_of, is_frame

NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
MOST_UNTITLED = 4  # columns, unless the table has more


class Input:
    """A table's source with options of `s2bsp run`: `Input(frame, undirected=True)`."""

    def __init__(self, source: Any, **options: Any) -> None:
        self.source, self.options = source, options


def option_words(options: Mapping[str, Any]) -> list[str]:
    """{"undirected": True, "columns": ["a", "b"]} is --undirected --columns=a,b."""
    words = []
    for name, value in options.items():
        if name == "header" and isinstance(value, bool):
            value = "yes" if value else "no"
        flag = "--" + name.replace("_", "-")
        if value is True:
            words.append(flag)
        elif value is not False and value is not None:
            words.append(f"{flag}={_listed(value)}")
    return words


def _listed(value: Any) -> str:
    return ",".join(map(str, value)) if isinstance(value, (list, tuple)) else str(value)


def path_word(path: str | os.PathLike[str]) -> str:
    if not isinstance(path, (str, os.PathLike)):
        raise fault(f"expected a path, and not {repr(path)[:40]}")
    text = os.path.expanduser(path)
    return os.path.join(".", text) if text.startswith("-") else text


def _paths_in(source: Any) -> list[Any]:
    """A list of strings is a column, so several files must be given as Path objects."""
    if isinstance(source, (str, os.PathLike)):
        return [source]
    is_list = isinstance(source, (list, tuple)) and source and isinstance(source[0], os.PathLike)
    return list(source) if is_list else []


def _declaration(table: str, titles: Sequence[str], letters: str) -> str:
    """Only titles that are plain names become part of it."""
    if not NAME.fullmatch(table) or not letters:
        raise fault(f"there is no table {table!r}, and no data to take its columns from; "
                    "declare it first")
    names = [title.lower() for title in titles]
    if not all(map(NAME.fullmatch, names)) or len(set(names)) < len(letters):
        names = [f"c{place + 1}" for place in range(len(letters))]
    types = {"i": "long", "q": "long", "f": "double", "d": "double", "s": "String"}
    return f"{table}({', '.join(f'{types[x]} {name}' for x, name in zip(letters, names))})."


def _marked(titles: Sequence[str], letters: Iterable[str]) -> list[str]:
    """As the server's command `match` takes them."""
    return [("s" if letter == "s" else "n") + title for title, letter in zip(titles, letters)]


def _chosen_titles(titles: Sequence[str], chosen: str) -> list[int]:
    """The places of the columns from which a table is declared."""
    lower = [title.lower() for title in titles]
    places = []
    for name in chosen.lower().split(",") if chosen else []:
        if name not in lower and not (name.isdigit() and 0 < int(name) <= len(titles)):
            raise fault(f"the data has no column {name!r}; it has {', '.join(titles)}")
        places.append(lower.index(name) if name in lower else int(name) - 1)
    return places or list(range(len(titles)))


def _converted(data: Data, place: int, table: str) -> Column:
    try:
        return column_of(data.columns[place])
    except Unfit as unfit:
        name = f"column {data.titles[place]!r}" if data.titles else f"column {place + 1}"
        if unfit.row is None:
            raise fault(f"{name} for {table} {unfit.cause}") from None
        label = "" if data.index is None else f" (index {data.index[unfit.row]})"
        raise fault(f"{name} for {table}: the value in row {unfit.row + 1}{label} "
                    f"{unfit.cause}") from None


class Loader:
    """A table that has no declaration gets one from its data, and is then called inferred."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self.inferred: dict[str, list[str]] = {}  # their marked titles
        self._implied: set[str] = set()  # the tables Vertex that hold the vertices of a graph

    def load(self, table: str, source: Any, options: Mapping[str, Any]) -> None:
        """A graph that is given as Edge also fills Vertex, if that is free."""
        if not isinstance(table, str):
            raise fault(f"expected the name of a table, and not {repr(table)[:40]}")
        if isinstance(source, Input):
            source, options = source.source, {**options, **source.options}
        vertices = self._add(table, source, dict(options))
        self._implied.discard(table)
        other = _vertex_table_of(table)
        if options.get("replace"):
            self._clear_implied(table)
        if other and vertices is not None and len(vertices):
            columns, origin, _ = self.tables().get(other, ("", "", ""))
            if other in self._implied or (origin == "nothing" and "," not in columns) or (
                    table in self.inferred and not origin):
                self._add(other, vertices, {"replace": options.get("replace")})
                self._implied.add(other)

    def forget(self, table: str) -> None:
        """After it has been dropped."""
        self._implied.discard(table)
        self._clear_implied(table)
        self.inferred.pop(table, None)

    def places(self, table: str, marked: Sequence[str], chosen: str = "") -> list[int]:
        """Which of the data's columns the table takes."""
        return [int(at) for at, in self._connection.command("match", table, chosen, *marked)[0]]

    def _clear_implied(self, table: str) -> None:
        if _vertex_table_of(table) in self._implied:
            self._connection.command("clear", _vertex_table_of(table))

    def tables(self) -> dict[str, tuple[Any, ...]]:
        """Each table's columns, the origin of its rows, and their number."""
        return {row[0]: row[1:] for row in self._connection.command("tables")[0]}

    def _add(self, table: str, source: Any, options: dict[str, Any]) -> Any:
        """Returns the vertices of a graph."""
        paths = _paths_in(source)
        if paths:
            self._connection.command("load", table, *map(path_word, paths), *option_words(options))
            return None
        chosen = _listed(options.pop("columns", None) or "")
        known = None if table in self.inferred and options.get("replace") else (
            self.tables().get(table))
        wanted = None if known is None else re.findall(r"(\w+)(?:,|$)", known[0])
        if hasattr(source, "__arrow_c_stream__") and not is_frame(source):
            capsule = source.__arrow_c_stream__()
            if wanted is None:
                chosen = self._infer_from_stream(table, capsule, chosen)
            self._connection.append_arrow(table, capsule, chosen, option_words(options))
            return None
        data = data_of(source, table, chosen.split(",") if chosen else wanted)
        options["undirected"] = options.get("undirected") or data.is_undirected
        columns = self._columns_for(table, data, chosen, wanted)
        self._connection.append(table, columns, option_words(options))
        if wanted is None and not options["undirected"]:
            self._note_equal_rows(table, columns[0].count)
        return data.vertices

    def _columns_for(self, table: str, data: Data, chosen: str,
                     wanted: Sequence[str] | None) -> list[Column]:
        titles = data.titles or [f"column{place + 1}" for place in range(len(data.columns))]
        if len(set(map(len, data.columns))) > 1:
            raise fault(f"the columns for {table} differ in length: "
                        + ", ".join(str(len(column)) for column in data.columns))
        if not any(map(len, data.columns)) and (wanted or table in self.inferred):
            return [column_of([]) for _ in wanted or self.inferred[table]]
        if wanted is None:
            places = _chosen_titles(titles, chosen)
            columns = [_converted(data, place, table) for place in places]
            self._infer(table, [titles[place] for place in places],
                        "".join(column.letter for column in columns))
            return columns
        if not data.titles and not chosen and len(titles) > max(len(wanted), MOST_UNTITLED):
            raise fault(f"the data for {table} has {len(titles)} columns without titles, and "
                        f"{table} has {len(wanted)}. Transpose it, or choose some with columns=. "
                        "Give an adjacency matrix as a scipy sparse one.")
        return [_converted(data, place, table) for place in
                self.places(table, _marked(titles, map(letter_of, data.columns)), chosen)]

    def _infer(self, table: str, titles: Sequence[str], letters: str) -> None:
        self._connection.command("define", _declaration(table, titles, letters), f"<{table}>",
                                 "cell")
        self.inferred[table] = _marked(titles, letters)

    def _infer_from_stream(self, table: str, capsule: object, chosen: str) -> str:
        """Returns the chosen columns, by number."""
        columns = arrow.columns_in(capsule)
        places = _chosen_titles([title for title, _ in columns], chosen)
        self._infer(table, [columns[place][0] for place in places],
                    "".join(columns[place][1] for place in places))
        return ",".join(str(place + 1) for place in places)

    def _note_equal_rows(self, table: str, given: int) -> None:
        kept = int(self.tables()[table][2] or given)
        if kept < given:
            warn(f"s2bsp: note: equal rows count once, so {table} has {kept:,} of the {given:,} "
                 "that it was given; to keep them all, declare it as a multiset")


def _vertex_table_of(table: str) -> str:
    return table.removesuffix("Edge") + "Vertex" if table.rpartition("::")[2] == "Edge" else ""
