"""Runs an algorithm on a networkx graph. Its nodes can be any objects, so they are numbered."""
from __future__ import annotations

import math
import numbers
from array import array
from itertools import chain
from operator import methodcaller
from typing import Any, Callable, Iterable

from ..result import Result
from ..session import run

EXACT_INTEGERS = 2**53  # a double holds every integer up to here


def decline_if(condition: object, what: str) -> None:
    if condition:
        raise NotImplementedError(f"s2bsp does not support {what}")


def has_loops(graph: Any) -> bool:
    return any(node in others for node, others in graph._adj.items())


class Numbered:
    def __init__(self, graph: Any) -> None:
        self.graph, self.nodes = graph, list(graph)
        self.number = {node: place for place, node in enumerate(self.nodes)}
        rows = list(map(graph._adj.__getitem__, self.nodes))
        self._rows = rows
        self._columns: dict[str, Any] = {
            "s": list(chain.from_iterable([place] * len(row) for place, row in enumerate(rows))),
            "t": list(map(self.number.__getitem__, chain.from_iterable(rows)))}
        self.weights: list[Any] = []
        self.has_whole_weights = True

    def weigh(self, weight: Any, merge: Callable[[Iterable[Any]], Any],
              default: Any = 1) -> Numbered:
        """`weight` names an attribute, and `merge` makes one weight of those of parallel edges."""
        decline_if(callable(weight), "a function as the weight")
        get = methodcaller("get", weight, default)
        records = chain.from_iterable(row.values() for row in self._rows)
        try:
            self.weights = ([merge(map(get, parallel.values())) for parallel in records]
                            if self.graph.is_multigraph() else list(map(get, records)))
        except TypeError:
            self.weights = [None]
        kinds = set(map(type, self.weights))
        decline_if(not all(issubclass(kind, (numbers.Integral, float)) or kind.__name__ == "float32"
                           for kind in kinds), "weights other than integers and floats")
        self.has_whole_weights = all(issubclass(kind, numbers.Integral) for kind in kinds)
        total = sum(map(abs, self.weights))
        decline_if(self.has_whole_weights and total > EXACT_INTEGERS, "integers above 2**53")
        decline_if(not math.isfinite(total), "weights that are not finite")
        self._columns["w"] = array("d", self.weights).tolist()
        return self

    def without_negative_weights(self) -> Numbered:
        decline_if(min(self.weights, default=0) < 0, "negative weights here")
        return self

    def tables(self) -> dict[str, Any]:
        return {"Edge": self._columns, "Vertex": range(len(self.nodes))}

    def run(self, algorithm: str, **keywords: Any) -> Result:
        return run(algorithm, **self.tables(), **keywords)

    def values(self, algorithm: str, **keywords: Any) -> dict[Any, Any]:
        """The rows `vertex, value` as a dict."""
        return {self.nodes[vertex]: value for vertex, value in self.run(algorithm, **keywords)}

    def groups(self, algorithm: str, **keywords: Any) -> list[set[Any]]:
        """The nodes of each value, in the order of their first."""
        groups: dict[int, set[Any]] = {}
        for node, label in self.values(algorithm, **keywords).items():
            groups.setdefault(label, set()).add(node)
        return list(groups.values())

    def length(self, value: float) -> float:
        return int(value) if self.has_whole_weights else value
