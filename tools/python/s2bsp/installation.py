"""Finds the engine: the command, the session library and the library of rules."""
from __future__ import annotations

import functools
import os
import shutil
import signal
import sys
from pathlib import Path

from .errors import fault

SESSION_LIBRARY = "lib/libs2bsp_session.so.1"


@functools.cache
def prefix() -> Path:
    """The package's own copy, $S2BSP_PREFIX, the checkout's build, or the one on the PATH."""
    package = Path(__file__).resolve().parent
    named, command = os.environ.get("S2BSP_PREFIX"), shutil.which("s2bsp")
    places = [package / "prefix", Path(named or package / "../../../build")]
    if command and not named:
        places.append(Path(command).resolve().parent.parent)
    for place in places:
        if (place / SESSION_LIBRARY).exists():
            return place.resolve()
    raise fault("cannot find the engine; install this package with pip, or run make and set "
                "S2BSP_PREFIX to its folder 'build'")


def command_path() -> Path:
    return prefix() / "bin" / "s2bsp"


def algorithms() -> dict[str, Path]:
    """The library's algorithms by name, each with the file of its rules."""
    return {path.stem: path for path in sorted((prefix() / "share/s2bsp/library").glob("*.sl"))}


def become_command() -> None:
    """The `s2bsp` that pip installs. Python ignores two signals, which it must not pass on."""
    for number in signal.SIGPIPE, signal.SIGXFSZ:
        signal.signal(number, signal.SIG_DFL)
    os.execv(command_path(), [str(command_path()), *sys.argv[1:]])
