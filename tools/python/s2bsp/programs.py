"""Tells apart the three ways to name a program: a library's name, a path and rule text."""
from __future__ import annotations

import difflib
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, Union

from . import native
from .errors import fault
from .installation import algorithms

Source = Union[str, "os.PathLike[str]"]

MOST_BYTES = 1 << 26  # the translator has a lower limit, and reports it
_RULE_MARKS = re.compile(r"[(\[\n=]|\?-|\.\s*$|^\s*$")


@dataclass
class Program:
    text: str
    path: str  # for messages, and for the files that it imports
    kind: str  # text, file or cell, which decides what a second run replaces; or algorithm

    @property
    def name(self) -> str:
        return Path(self.path).stem

    def by_itself(self) -> Program:
        """In a session of its own, an algorithm has no other names to keep apart from."""
        return Program(self.text, self.path, "file") if self.kind == "algorithm" else self


class Outline:
    """The tables that a program mentions, from the server's command `outline`."""

    def __init__(self, mentions: Iterable[tuple[str, ...]]) -> None:
        rows = list(mentions)
        self.declared, self.derived, self.read = (
            {table for its_role, table in rows if its_role == role}
            for role in ("declares", "derives", "reads"))
        self.links: list[tuple[str, str]] = []  # a module's table, and the one that it is given
        head = ""
        for role, table in rows:
            head = head if role == "reads" else table
            if role == "reads" and "::" in head and "::" not in table:
                self.links.append((head, table))


def _read(path: str) -> str:
    try:
        with open(path, "rb") as file:
            data = file.read(MOST_BYTES)
    except OSError as error:
        raise fault(f"{path}: cannot read it: {error.strerror}") from None
    if b"\0" in data:
        raise fault(f"{path}: this is not UTF-8 text; if it is UTF-16, save it as UTF-8")
    return native.decode(data)


def program_of(source: Source) -> Program:
    if not isinstance(source, (str, os.PathLike)):
        raise fault(f"a program is a name, a path or rule text, and not {repr(source)[:40]}")
    if isinstance(source, os.PathLike) or os.path.isfile(os.path.expanduser(source)):
        path = os.path.expanduser(source)
        return Program(_read(path), path, "file")
    if _RULE_MARKS.search(source):
        return Program(source, "<text>", "text")
    known = algorithms()
    if source in known:
        return Program(_read(str(known[source])), str(known[source]), "algorithm")
    near = difflib.get_close_matches(source, known, 1)
    raise fault(f"{source!r} is neither a file nor an algorithm of the library; "
                + (f"did you mean {near[0]!r}?" if near else "s2bsp.algorithms() lists them"))
