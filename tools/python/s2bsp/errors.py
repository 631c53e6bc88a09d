"""What a session raises, and what it warns with."""
import sys
import warnings


class Error(Exception):
    """A fault in the rules, the data or the run. Its text is what the command would print."""


class WorkerLost(Error):
    """A worker crashed or was killed. The next call starts new ones."""


class OutOfMemory(Error):
    """A query was abandoned for lack of memory. The session keeps its data."""


class Note(UserWarning):
    """Something that was skipped or guessed, or a doubt about the rules."""


def fault(cause: str) -> Error:
    return Error(f"s2bsp: error: {cause}")


def warn(text: str) -> None:
    """The warning points at the user's call."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, Note, level)
