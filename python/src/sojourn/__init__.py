"""Fast sampling of discrete distributions. The engine is Java; this package drives it."""

from ._engine import SojournWarning
from ._fit import Network, fit
from ._minimize import Minimum, minimize
from ._sample import Observable, Result, sample

__all__ = [
    "Minimum",
    "Network",
    "Observable",
    "Result",
    "SojournWarning",
    "fit",
    "minimize",
    "sample",
]
