"""s2bsp_session.h for ctypes, which releases the GIL during each call."""
from __future__ import annotations

import ctypes
import functools
from ctypes import POINTER, c_char_p, c_int, c_int64, c_void_p
from typing import Any, Iterable

from .errors import fault
from .installation import SESSION_LIBRARY, prefix

OK, ERROR, MISUSE, NO_MEMORY, INTERRUPTED, WORKER_LOST, CLOSED = range(7)

# The letter of each S2bspType in the modules array and struct; 's' is for strings.
TYPE_LETTERS = "iqfds"


class Column(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("type", c_int), ("values", c_void_p), ("offsets", c_void_p)]


class Answer(ctypes.Structure):
    _fields_ = [("title", c_char_p), ("row_count", c_int64), ("column_count", c_int),
                ("columns", POINTER(Column)), ("statistics", c_char_p), ("next", c_void_p)]


Show = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)
_Words = POINTER(c_char_p)
_CALLS: dict[str, list[Any]] = {  # what each returns, and then what it takes
    "open": [c_int, _Words, c_void_p],
    "close": [None, c_void_p],
    "command": [c_int, c_void_p, _Words, c_void_p],
    "free": [None, c_void_p],
    "append_with": [c_int, c_void_p, c_char_p, POINTER(Column), c_int, c_int64, _Words],
    "append_arrow": [c_int, c_void_p, c_char_p, c_void_p, c_char_p, _Words],
    "result_to_arrow": [c_int, c_void_p, c_void_p],
    "interrupt": [None, c_void_p],
    "error": [c_char_p, c_void_p],
    "notes": [c_char_p, c_void_p],
    "on_progress": [None, c_void_p, Show, c_void_p],
}


@functools.cache
def library() -> ctypes.CDLL:
    loaded = ctypes.CDLL(str(prefix() / SESSION_LIBRARY))
    for name, (returned, *taken) in _CALLS.items():
        call = getattr(loaded, "s2bsp_" + name)
        call.restype, call.argtypes = returned, taken
    return loaded


def encode(text: str) -> bytes:
    """Bytes that are not UTF-8 pass through Python as they do in the names of files."""
    try:
        return text.encode(errors="surrogateescape")
    except UnicodeEncodeError as error:
        raise fault(f"a text holds {text[error.start]!r}, which is half a character") from None


def decode(data: bytes) -> str:
    return data.decode(errors="surrogateescape")


def c_text(text: str) -> bytes:
    if "\0" in text:
        raise fault(f"the text {text[:40]!r} holds a NUL")
    return encode(text)


def c_words(words: Iterable[str]) -> ctypes.Array[c_char_p]:
    texts = [c_text(word) for word in words]
    return (c_char_p * (len(texts) + 1))(*texts)
