"""Exact, fast sampling of discrete distributions. The engine is Java; this package drives it."""

from ._engine import SojournWarning
from ._fit import Network, fit
from ._sample import Result, sample

__all__ = ["Network", "Result", "SojournWarning", "fit", "sample"]
