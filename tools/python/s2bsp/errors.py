"""What a session raises, and what it warns with."""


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
