"""Fast sampling of discrete distributions. The engine is Java; this package drives it."""

from ._engine import SojournWarning
from ._fit import Network, fit
from ._minimize import Minimum, minimize
from ._sample import Observable, Result, sample
from ._select import Selection, select

__all__ = [
    "Minimum",
    "Network",
    "Observable",
    "Result",
    "Selection",
    "SojournWarning",
    "fit",
    "minimize",
    "sample",
    "select",
]
