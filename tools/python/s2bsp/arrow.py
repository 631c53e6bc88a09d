"""The capsules in which Python libraries hand each other Arrow streams."""
from __future__ import annotations

import ctypes
import re
import sys
import threading
from ctypes import c_char_p, c_void_p, py_object

from . import native
from .errors import OutOfMemory

_STREAM_NAME = b"arrow_array_stream"
_new_capsule = ctypes.PYFUNCTYPE(py_object, c_void_p, c_char_p, c_void_p)(
    ("PyCapsule_New", ctypes.pythonapi))
_capsule_pointer = ctypes.PYFUNCTYPE(c_void_p, py_object, c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi))
_Call = ctypes.CFUNCTYPE(ctypes.c_int, c_void_p, c_void_p)
_Release = ctypes.CFUNCTYPE(None, c_void_p)


class _Schema(ctypes.Structure):
    _fields_ = [("format", c_char_p), ("name", c_char_p), ("metadata", c_void_p),
                ("flags", ctypes.c_int64), ("n_children", ctypes.c_int64), ("children", c_void_p),
                ("dictionary", c_void_p), ("release", _Release), ("private_data", c_void_p)]


class _Stream(ctypes.Structure):
    _fields_ = [("get_schema", _Call), ("get_next", _Call), ("get_last_error", c_void_p),
                ("release", _Release), ("private_data", c_void_p)]


class _Export:
    """A capsule's destructor may run while an exception is raised, which one written in Python
    would disturb. So ours have none, and each is freed once nothing else refers to it."""

    def __init__(self, stream: _Stream) -> None:
        self.stream = stream
        self.capsule: object = _new_capsule(ctypes.addressof(stream), _STREAM_NAME, None)
        self.own_references = sys.getrefcount(self.capsule)

    def is_in_use(self) -> bool:
        return sys.getrefcount(self.capsule) > self.own_references


_exports: list[_Export] = []
_exporting = threading.Lock()


def free_unused() -> None:
    with _exporting:
        for export in [export for export in _exports if not export.is_in_use()]:
            _exports.remove(export)
            if export.stream.release:
                export.stream.release(ctypes.addressof(export.stream))


def capsule_of(answer: native.Answer) -> object:
    free_unused()
    stream = _Stream()
    if native.library().s2bsp_result_to_arrow(ctypes.byref(answer), ctypes.byref(stream)):
        raise OutOfMemory("s2bsp: error: there is no memory for a copy of the result")
    export = _Export(stream)
    capsule = export.capsule
    with _exporting:
        _exports.append(export)
    return capsule


def stream_in(capsule: object) -> int:
    return int(_capsule_pointer(capsule, _STREAM_NAME))


def _letter_of(column: _Schema) -> str:
    values = _Schema.from_address(column.dictionary) if column.dictionary else column
    if re.fullmatch(rb"[bcCsSiIlL]|d:\d+,0(,\d+)?", values.format):
        return "q"
    return "d" if values.format[0] in b"efgd" else "s"


def columns_in(capsule: object) -> list[tuple[str, str]]:
    """The name of each column, and "q", "d" or "s" for its type; none if the stream fails."""
    address, schema = stream_in(capsule), _Schema()
    stream = _Stream.from_address(address)
    if not stream.release or stream.get_schema(address, ctypes.addressof(schema)):
        return []
    children = ctypes.cast(schema.children, ctypes.POINTER(c_void_p))
    columns = [schema] if schema.format != b"+s" else [
        _Schema.from_address(children[i]) for i in range(schema.n_children)]
    found = [(native.decode(column.name or b""), _letter_of(column)) for column in columns]
    schema.release(ctypes.addressof(schema))
    return found
