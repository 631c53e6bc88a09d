"""Runs SociaLite rules on frames, graphs and files. docs/python.md is the manual.

    s2bsp.run("pagerank", Edge=frame, damping=0.9).to_pandas()
"""
from .display import Plan, Player, running_shell
from .errors import Error, Note, OutOfMemory, WorkerLost
from .installation import algorithms
from .loading import Input
from .notebook import load_ipython_extension
from .result import Result
from .session import Session, run, run_all
from .tracing import trace

__all__ = ["Error", "Input", "Note", "OutOfMemory", "Plan", "Player", "Result", "Session",
           "WorkerLost", "algorithms", "load_ipython_extension", "run", "run_all", "trace"]

if running_shell():
    load_ipython_extension(running_shell())
