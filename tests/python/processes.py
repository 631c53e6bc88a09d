"""Finds the processes that a test has started."""
from pathlib import Path


def descendants(ancestor, name):
    """The ids of those whose name starts so, each after its parent."""
    processes = []
    for status in Path("/proc").glob("[0-9]*/stat"):
        try:
            start, _, rest = status.read_text().rpartition(") ")
        except OSError:
            continue
        processes.append((int(status.parent.name), int(rest.split()[1]), start.split("(", 1)[1]))
    found = [(ancestor, "")]
    for parent, _ in found:
        found += [(pid, own_name) for pid, above, own_name in processes if above == parent]
    return [pid for pid, own_name in found[1:] if own_name.startswith(name)]
