"""Fast sampling of discrete distributions. The engine is Java; this package drives it."""

from ._engine import SojournWarning
from ._fit import Network, fit
from ._minimize import Minimum, minimize
from ._own import Model
from ._sample import Average, Observable, Result, sample
from ._select import Selection, select

__all__ = [
    "Average",
    "Minimum",
    "Model",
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
