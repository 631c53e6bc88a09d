"""What a notebook shows beside results: progress, a plan's graph and the superstep player."""
from __future__ import annotations

import html
import shutil
import subprocess
import sys
from dataclasses import dataclass
from typing import Any

from .connection import Progress

PLAYER_HEIGHT = 720


def running_shell() -> Any:
    """IPython's, or None."""
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


class ProgressBar:
    """No one knows how many supersteps are left, so the bar only moves, beside the latest line."""

    def __init__(self) -> None:
        self._handle: Any = None

    def __call__(self, line: str | None) -> None:
        shown = {"text/plain": line or "", "text/html": "" if line is None else
                 f"<progress></progress> {html.escape(line)}"}
        if self._handle:
            self._handle.update(shown, raw=True)
        elif line:
            self._handle = sys.modules["IPython.display"].display(shown, raw=True, display_id=True)
        if line is None:
            self._handle = None


def default_progress() -> Progress | None:
    return ProgressBar() if hasattr(running_shell(), "kernel") else None


@dataclass(repr=False)
class Plan:
    text: str  # as `s2bsp explain` prints it
    dot: str  # the rule graph, for Graphviz

    def __repr__(self) -> str:
        return self.text

    def _repr_svg_(self) -> str | None:
        """Without Graphviz, a notebook shows the text."""
        if not shutil.which("dot"):
            return None
        drawn = subprocess.run(["dot", "-Tsvg"], input=self.dot.encode(errors="replace"),
                               capture_output=True, check=False)
        svg = drawn.stdout.decode(errors="replace")
        return svg[svg.index("<svg"):] if drawn.returncode == 0 else None


@dataclass(repr=False)
class Player:
    page: str  # what --trace writes

    def __repr__(self) -> str:
        return "<the superstep player, which needs a browser>"

    def _repr_html_(self) -> str:
        return (f'<iframe sandbox="allow-scripts" width="100%" height="{PLAYER_HEIGHT}" '
                f'style="border: 0" srcdoc="{html.escape(self.page)}"></iframe>')
