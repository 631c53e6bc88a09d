"""One session of the C library: its calls, with errors as exceptions and Ctrl-C as an interrupt."""
from __future__ import annotations

import ctypes
import os
import threading
import weakref
from typing import Any, Callable, Optional, Sequence

from . import arrow, native
from .columns import Column
from .errors import Error, OutOfMemory, WorkerLost, fault, warn
from .result import Result, results_at

# Is told what a long call is doing, and then None when it has ended.
Progress = Callable[[Optional[str]], None]

_RAISED = {native.NO_MEMORY: OutOfMemory, native.WORKER_LOST: WorkerLost}
_TICK_SECONDS = 0.2
_SECONDS_TO_BEGIN = 0.02  # an interrupt is lost on a call that has not begun


def _close(handle: int | None, owner: int) -> None:
    if os.getpid() == owner:  # a forked copy must leave the session to its parent
        native.library().s2bsp_close(handle)


class Connection:
    def __init__(self, options: Sequence[str], progress: Progress | None) -> None:
        self.progress = progress
        self._library = native.library()
        self._handle = ctypes.c_void_p()
        self._owner = os.getpid()
        self._closing = threading.Lock()
        self._lines = lines = [""]
        self._show = native.Show(lambda _, line: lines.__setitem__(0, native.decode(line)))
        status = self._library.s2bsp_open(native.c_words(options), ctypes.byref(self._handle))
        self._finalizer = weakref.finalize(self, _close, self._handle.value, self._owner)
        try:
            self._report(status)
        except Error:
            self.close()
            raise
        self._library.s2bsp_on_progress(self._handle, self._show, None)

    def close(self) -> None:
        with self._closing:
            self._finalizer()

    @property
    def is_open(self) -> bool:
        return self._finalizer.alive

    def interrupt(self) -> None:
        with self._closing:
            if self.is_open:
                self._library.s2bsp_interrupt(self._handle)

    def command(self, *words: str) -> list[Result]:
        first = ctypes.c_void_p()
        try:
            self._call(self._library.s2bsp_command, native.c_words(words), ctypes.byref(first))
        finally:
            results = results_at(first.value)
        return results

    def append(self, table: str, columns: Sequence[Column], options: Sequence[str]) -> None:
        array = (native.Column * len(columns))(*(column.for_c() for column in columns))
        self._call(self._library.s2bsp_append_with, native.c_text(table), array, len(columns),
                   columns[0].count, native.c_words(options))

    def append_arrow(self, table: str, capsule: object, chosen: str,
                     options: Sequence[str]) -> None:
        self._call(self._library.s2bsp_append_arrow, native.c_text(table),
                   arrow.stream_in(capsule), native.c_text(chosen), native.c_words(options))

    def _call(self, function: Callable[..., int], *arguments: Any) -> None:
        """Python handles signals only between its own steps, so the call gets another thread."""
        if not self.is_open:
            raise fault("the session is closed")
        if os.getpid() != self._owner:
            raise fault("a session cannot be used after a fork; open one in this process")
        statuses: list[int] = []
        done = threading.Event()

        def work() -> None:
            try:
                statuses.append(function(self._handle, *arguments))
            finally:
                done.set()

        self._lines[0] = ""
        thread = threading.Thread(target=work, name="s2bsp", daemon=True)
        try:
            thread.start()
            while not done.wait(_TICK_SECONDS):
                if self.progress and self._lines[0]:
                    self.progress(self._lines[0])
        except BaseException:
            self._stop(thread, done)
            raise
        finally:
            if self.progress and self._lines[0]:
                self.progress(None)
        self._report(statuses[0])

    def _stop(self, thread: threading.Thread, done: threading.Event) -> None:
        """The call uses its caller's memory, so it must end first. Each Ctrl-C is passed on."""
        while True:
            try:
                if not done.wait(_SECONDS_TO_BEGIN) and thread.ident:
                    self.interrupt()
                    done.wait()
                return
            except KeyboardInterrupt:
                continue

    def _report(self, status: int) -> None:
        error = native.decode(self._library.s2bsp_error(self._handle)).rstrip("\n")
        notes = native.decode(self._library.s2bsp_notes(self._handle)).rstrip("\n")
        if notes:
            warn(notes)
        if status != native.OK:
            raise _RAISED.get(status, Error)(error)
