"""Turns a NumPy function of the state into a graph, by calling it on an array that records."""

from .graph import Graph
from .tracing import Trace, trace

__all__ = ["Graph", "Trace", "trace"]
