"""The answer to a query, as tuples, arrays, a frame, a graph or an Arrow stream."""
from __future__ import annotations

import ctypes
import html
import importlib
import json
import weakref
from itertools import islice, repeat
from typing import Any, Iterator

from . import arrow, native
from .errors import fault

SHOWN_ROWS = 20
_BATCH_ROWS = 1 << 14
_SIZES = {"i": 4, "q": 8, "f": 4, "d": 8}


class _Owner:
    """Frees the answers of one call when the last of them is dropped."""

    def __init__(self, first: int) -> None:
        weakref.finalize(self, native.library().s2bsp_free, first).atexit = False


def _view(address: int, letter: str, count: int) -> memoryview:
    size = count * _SIZES[letter]
    return memoryview((ctypes.c_char * size).from_address(address)).cast("B").cast(letter)


def _needed(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise fault(f"this needs {module}; install it with 'pip install {module}'") from None


class Result:
    """Rows in the order that `s2bsp run` prints them. They outlast their session.

    A query without variables has no columns, and one row if it holds: so it is true or false.
    """

    def __init__(self, answer: native.Answer, owner: _Owner | None) -> None:
        self._answer, self._owner = answer, owner
        self._columns = [answer.columns[place] for place in range(answer.column_count)]
        self.title: str = native.decode(answer.title or b"")
        self.columns: list[str] = [native.decode(column.name) for column in self._columns]

    @classmethod
    def empty(cls) -> Result:
        return cls(native.Answer(), None)

    @property
    def stats(self) -> dict[str, Any]:
        """What --stats writes, for the run that found the answer."""
        return dict(json.loads(self._answer.statistics or b"{}"))

    def __len__(self) -> int:
        return int(self._answer.row_count)

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        if not self._columns:
            yield from repeat((), len(self))
        for start in range(0, len(self), _BATCH_ROWS):
            end = min(start + _BATCH_ROWS, len(self))
            yield from zip(*(self._values(column, start, end) for column in self._columns))

    def fetchall(self) -> list[tuple[Any, ...]]:
        return list(self)

    def _values(self, column: native.Column, start: int, end: int) -> list[Any]:
        letter = native.TYPE_LETTERS[column.type]
        if start == end:
            return []
        if letter != "s":
            return _view(column.values, letter, end)[start:].tolist()
        offsets = _view(column.offsets, "q", end + 1)[start:].tolist()
        first, size = offsets[0], offsets[-1] - offsets[0]
        data = (ctypes.c_char * size).from_address(column.values + first).raw if size else b""
        offsets = list(map((-first).__add__, offsets))
        spans = map(slice, offsets, offsets[1:])
        if data.isascii():
            return list(map(data.decode().__getitem__, spans))
        return list(map(bytes.decode, map(data.__getitem__, spans), repeat("utf-8"),
                        repeat("surrogateescape")))

    def _arrays(self) -> Iterator[Any]:
        numpy = _needed("numpy")
        for column in self._columns:
            letter = native.TYPE_LETTERS[column.type]
            kind = {"s": object, "q": "int64"}.get(letter, letter)
            yield numpy.array(self._values(column, 0, len(self)) if letter == "s" or not self else
                              _view(column.values, letter, len(self)), kind)

    def to_numpy(self) -> dict[str, Any]:
        """An array for each column, by its name."""
        return dict(zip(self.columns, self._arrays()))

    def to_pandas(self) -> Any:
        return _needed("pandas").DataFrame(self.to_numpy(), index=range(len(self)), copy=False)

    def to_networkx(self, create_using: Any = None) -> Any:
        """A DiGraph by default. The first two columns are an edge, and the rest its attributes."""
        networkx = _needed("networkx")
        graph = networkx.empty_graph(0, create_using, default=networkx.DiGraph)
        if len(self.columns) == 1:
            graph.add_nodes_from(vertex for vertex, in self)
        elif self.columns:
            names = self.columns[2:]
            graph.add_edges_from((s, t, dict(zip(names, rest))) for s, t, *rest in self)
        return graph

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return arrow.capsule_of(self._answer)

    # ---- Showing ----

    def _shown(self) -> list[list[str]]:
        return [[f"{value:.6g}" if isinstance(value, float) else
                 native.encode(str(value)).decode(errors="replace") for value in row]
                for row in islice(self, SHOWN_ROWS)]

    def _count(self) -> str:
        if not self.columns:
            return "true" if self else "false"
        shown = f", of which {SHOWN_ROWS} are shown" if len(self) > SHOWN_ROWS else ""
        return f"{len(self):,} row{'' if len(self) == 1 else 's'}{shown}"

    def __repr__(self) -> str:
        rows = [self.columns, *self._shown()] if self.columns else []
        widths = [max(map(len, cells)) for cells in zip(*rows)]
        lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
        return "\n".join([*lines, f"({self._count()})"])

    def _repr_html_(self) -> str:
        def row(tag: str, cells: list[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(c)}</{tag}>" for c in cells) + "</tr>"
        body = "".join(row("td", cells) for cells in self._shown())
        return (f'<table class="dataframe tex2jax_ignore mathjax_ignore">'
                f"<thead>{row('th', self.columns)}</thead><tbody>{body}</tbody></table>"
                f"<p>{self._count()}</p>")


def results_at(first: int | None) -> list[Result]:
    """Takes over a list of S2bspResult."""
    results = []
    if first:
        owner, address = _Owner(first), first
        while address:
            answer = native.Answer.from_address(address)
            results.append(Result(answer, owner))
            address = answer.next
    return results
