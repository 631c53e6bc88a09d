"""Gives a table of a session its rows, from a file or from Python data."""
from __future__ import annotations

import os
import re
from typing import Any, Mapping, Sequence

from . import arrow
from .columns import Column, Unfit, column_of, letter_of
from .connection import Connection
from .errors import fault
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
    text = os.path.expanduser(path)
    return os.path.join(".", text) if text.startswith("-") else text


def column_names(connection: Connection) -> dict[str, list[str]]:
    return {table: [column.split()[-1] for column in columns.split(", ") if column]
            for table, columns, *_ in connection.command("tables")[0]}


def _declare(connection: Connection, table: str, titles: Sequence[str], letters: str) -> None:
    """Only titles that are plain names become part of the declaration."""
    if not NAME.fullmatch(table) or not letters:
        raise fault(f"there is no table {table!r}; declare it first")
    names = [title.lower() for title in titles]
    if not all(map(NAME.fullmatch, names)) or len(set(names)) < len(letters):
        names = [f"c{place + 1}" for place in range(len(letters))]
    types = {"q": "long", "d": "double", "s": "String"}
    columns = ", ".join(f"{types[letter]} {name}" for letter, name in zip(letters, names))
    connection.command("define", f"{table}({columns}).", f"<{table}>", "text")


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


def _columns_for(connection: Connection, table: str, data: Data, chosen: str,
                 wanted: Sequence[str] | None) -> list[Column]:
    titles = data.titles or [f"column{place + 1}" for place in range(len(data.columns))]
    if len(set(map(len, data.columns))) > 1:
        raise fault(f"the columns for {table} differ in length: "
                    + ", ".join(str(len(column)) for column in data.columns))
    if wanted is None:
        places = _chosen_titles(titles, chosen)
        columns = [_converted(data, place, table) for place in places]
        _declare(connection, table, [titles[place] for place in places],
                 "".join({"i": "q", "f": "d"}.get(c.letter, c.letter) for c in columns))
        return columns
    if not data.columns:
        return [column_of([]) for _ in wanted]
    if not data.titles and not chosen and len(titles) > max(len(wanted), MOST_UNTITLED):
        raise fault(f"the data for {table} has {len(titles)} columns without titles, and {table} "
                    f"has {len(wanted)}. Transpose it, or choose some with columns=. Give an "
                    "adjacency matrix as a scipy sparse one.")
    marked = [("s" if letter_of(column) == "s" else "n") + title
              for column, title in zip(data.columns, titles)]
    return [_converted(data, int(place), table)
            for place, in connection.command("match", table, chosen, *marked)[0]]


def _load_stream(connection: Connection, table: str, capsule: object, chosen: str,
                 words: list[str]) -> None:
    if table not in column_names(connection):
        titles, formats = ([pair[i] for pair in arrow.columns_in(capsule)] for i in range(2))
        places = _chosen_titles(titles, chosen)
        _declare(connection, table, [titles[place] for place in places], "".join(
            "q" if formats[place] in tuple("bcCsSiIlL") else
            "d" if formats[place][0] in "efgd" else "s" for place in places))
        chosen = ",".join(str(place + 1) for place in places)
    connection.append_arrow(table, capsule, chosen, words)


def load(connection: Connection, table: str, source: Any, options: Mapping[str, Any]) -> Any:
    """A table that is not declared takes the data's columns. Returns a graph's vertices."""
    if isinstance(source, Input):
        return load(connection, table, source.source, {**options, **source.options})
    if isinstance(source, (str, os.PathLike)):
        connection.command("load", table, path_word(source), *option_words(options))
        return None
    options = dict(options)
    chosen = _listed(options.pop("columns", None) or "")
    if hasattr(source, "__arrow_c_stream__") and not is_frame(source):
        _load_stream(connection, table, source.__arrow_c_stream__(), chosen, option_words(options))
        return None
    wanted = column_names(connection).get(table)
    data = data_of(source, table, chosen.split(",") if chosen else wanted)
    options["undirected"] = options.get("undirected") or data.is_undirected
    connection.append(table, _columns_for(connection, table, data, chosen, wanted),
                      option_words(options))
    return data.vertices
