"""Turns a list, a numpy array or a pandas series into one column for the C library. The loops over
rows are those of numpy and the standard library, unless there is a fault to find."""
from __future__ import annotations

import decimal
import numbers
import sys
from array import array
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, Callable, Sequence

from . import native

LONGS = range(-2**63, 2**63)


class Unfit(Exception):
    """What is wrong with a column, or with its value in `row`, which counts from 0."""

    def __init__(self, cause: str, row: int | None = None) -> None:
        self.cause, self.row = cause, row


@dataclass
class Column:
    letter: str  # of native.TYPE_LETTERS
    count: int
    values: Any  # an array of either module
    offsets: Any = None

    def for_c(self) -> native.Column:
        return native.Column(None, native.TYPE_LETTERS.index(self.letter), _address(self.values),
                             None if self.offsets is None else _address(self.offsets))


def _address(values: Any) -> int:
    return int(values.buffer_info()[0] if isinstance(values, array) else values.ctypes.data)


def is_a(value: object, module: str, *classes: str) -> bool:
    """isinstance(), without importing a module that the user has not."""
    found = sys.modules.get(module)
    return found is not None and isinstance(value, tuple(getattr(found, name) for name in classes))


def _is_null(value: Any) -> bool:
    return value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant") or (
        isinstance(value, (numbers.Real, decimal.Decimal)) and value != value)


def _refuse_first(values: Sequence[Any], is_unfit: Callable[[Any], bool], cause: str) -> None:
    for row, value in enumerate(values):
        if _is_null(value):
            raise Unfit("is null", row)
        if is_unfit(value):
            raise Unfit(f"is {repr(value)[:40]}, which {cause}", row)


def _refuse_marked(marks: Any, cause: str) -> None:
    if marks.any():
        raise Unfit(cause, int(marks.argmax()))


def _of_strings(values: Sequence[Any]) -> Column:
    if isinstance(values[0], bytes):
        data = b"".join(values)
    else:
        text = "".join(values)
        data = native.encode(text)
        if len(data) != len(text):
            count = len(values)
            values = list(map(str.encode, values, ["utf-8"] * count, ["surrogateescape"] * count))
    return Column("s", len(values), array("B", data),
                  array("q", accumulate(map(len, values), initial=0)))


def _kind_of(kind: type) -> str:
    if issubclass(kind, (str, bytes)):
        return "str" if issubclass(kind, str) else "bytes"
    if issubclass(kind, numbers.Integral) or kind.__name__ in ("bool", "bool_"):
        return "integer"
    return "fraction" if issubclass(kind, (numbers.Real, decimal.Decimal)) else "other"


def _of_objects(values: Sequence[Any]) -> Column:
    kinds = set(map(_kind_of, set(map(type, values))))
    if kinds in ({"str"}, {"bytes"}):
        return _of_strings(values)
    if kinds <= {"integer"}:
        try:
            return Column("q", len(values), array("q", map(int, values)))
        except OverflowError:
            _refuse_first(values, lambda value: int(value) not in LONGS, "does not fit in 64 bits")
    if kinds <= {"integer", "fraction"}:
        if "integer" in kinds and not -2**53 <= min(values) <= max(values) <= 2**53:
            _refuse_first(values, lambda value: _kind_of(type(value)) == "integer" and (
                abs(value) > 1e308 or float(value) != value), "a double cannot hold")
        doubles = array("d", values)
        total = sum(doubles)
        if total != total:
            _refuse_first(values, _is_null, "")
        return Column("d", len(values), doubles)
    _refuse_first(values, lambda value: _kind_of(type(value)) == "other",
                  "is neither a number nor a string")
    first = type(values[0])
    _refuse_first(values, lambda value: _kind_of(type(value)) != _kind_of(first) and (
        issubclass(first, (str, bytes)) or isinstance(value, (str, bytes))),
        f"is not of the same kind as the first, {repr(values[0])[:40]}")
    raise Unfit("mixes numbers and strings")


def _of_array(values: Any) -> Column:
    numpy = sys.modules["numpy"]
    kind, size = values.dtype.kind, values.dtype.itemsize
    if values.ndim != 1:
        raise Unfit(f"has {values.ndim} dimensions, and a column has one")
    if hasattr(values, "mask"):
        _refuse_marked(numpy.broadcast_to(values.mask, values.shape), "is null")
    if kind in "OUST":
        return _of_objects(values.tolist())
    if kind == "f" and size <= 8:
        _refuse_marked(numpy.isnan(values), "is null")
        letter = "d" if size == 8 else "f"
    elif kind in "biu":
        if kind == "u" and size == 8:
            _refuse_marked(values > numpy.uint64(LONGS[-1]), "does not fit in a long")
        letter = "i" if size < 4 or (kind, size) == ("i", 4) else "q"
    else:
        raise Unfit(f"has a type that rules lack: {values.dtype}")
    return Column(letter, len(values), numpy.require(values, letter, ["C", "A"]))


def _of_series(values: Any) -> Column:
    if not is_a(values.dtype, "numpy", "dtype"):  # such types keep their nulls apart
        _refuse_marked(sys.modules["numpy"].asarray(values.isna()), "is null")
        if hasattr(values.dtype, "numpy_dtype") and values.dtype.kind in "biuf":
            return _of_array(values.to_numpy(values.dtype.numpy_dtype))
    return _of_array(values.to_numpy())


def column_of(values: Any) -> Column:
    if is_a(values, "pandas", "Series", "Index"):
        return _of_series(values)
    if is_a(values, "numpy", "ndarray"):
        return _of_array(values)
    return _of_objects(values if isinstance(values, (list, tuple)) else list(values))


def letter_of(values: Any) -> str:
    """'q', 'd' or 's', as far as a glance can tell."""
    kind = getattr(getattr(values, "dtype", None), "kind", "O")
    if kind in "biuf":
        return "d" if kind == "f" else "q"
    kinds = {_kind_of(type(next(iter(values), 0)))}
    if kinds == {"integer"}:
        kinds = set(map(_kind_of, set(map(type, values))))
    return "d" if "fraction" in kinds else "q" if kinds <= {"integer"} else "s"
