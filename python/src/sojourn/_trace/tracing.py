"""Traces a function, and holds its graph against the function itself."""

import contextlib
import os
import traceback
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .array import Traced, Untraceable
from .graph import Graph, Ids, Reals, TooLarge
from .surroundings import Surroundings, is_library

_STORED_CHECKS = 3


@dataclass(frozen=True)
class Trace:
    """A function's graph with its outputs, or the reason that it has none."""

    graph: Graph | None = None
    outputs: Ids = field(default_factory=lambda: np.zeros(0, np.int64))
    checks: list[dict[str, Any]] = field(default_factory=list)
    obstacle: str = ""

    def check(self, function: Callable[..., Any], states: Iterable[Ids], may_fail: bool) -> str:
        """Says how the graph differs from the function at these states, if it does.

        It keeps the first few finite values, so that Java can check its own reading of the graph.
        """
        assert self.graph is not None
        with _quietly():
            for state in states:
                values = self.graph.evaluate(state)
                found = values[self.outputs]
                try:
                    expected: Reals = np.asarray(function(state.copy()), dtype=float)
                except Exception:
                    if may_fail or np.isnan(found).any():
                        continue
                    return "it fails at a state where its graph does not"
                is_wanted = len(self.checks) < _STORED_CHECKS and np.isfinite(expected).all()
                if not is_wanted and np.array_equal(found, expected):
                    continue
                tolerance = _tolerance(self.graph, values, expected)
                if expected.shape != found.shape or not np.allclose(
                    found, expected, 0, tolerance, True
                ):
                    return _disagreement(state, found, expected)
                if is_wanted:
                    self.checks.append(
                        {
                            "state": state.ravel().tolist(),
                            "values": expected.ravel().tolist(),
                            "tolerance": 2 * tolerance,
                        }
                    )
        return ""

    def stored(self) -> dict[str, Any]:
        assert self.graph is not None
        nodes = self.graph.blocks()
        return {"nodes": nodes, "outputs": self.outputs.ravel().tolist(), "checks": self.checks}


@contextlib.contextmanager
def _quietly() -> Iterator[None]:
    """A check visits states that the user never meant the function for."""
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


def _place(stop: BaseException) -> str:
    """The last line of the user's own that was running."""
    ours = os.path.dirname(os.path.dirname(__file__))
    frames = [
        f for f in traceback.extract_tb(stop.__traceback__) if not f.filename.startswith(ours)
    ]
    own = [frame for frame in frames if not is_library(frame.filename)] or frames[:1]
    if not own:
        return ""
    line = f" ({own[-1].line})" if own[-1].line else ""
    return f"at line {own[-1].lineno} of {os.path.basename(own[-1].filename)}{line} "


def _record(function: Callable[..., Any], shape: tuple[int, ...]) -> Traced:
    size = int(np.prod(shape))
    state = Traced(Graph(size), np.arange(size).reshape(shape), np.int64)
    try:
        return state.lift(Surroundings().replace(function)(state.copy()))
    except TooLarge:
        raise
    except Exception:
        # A stand-in may itself be the obstacle, as for a method that assigns to its object.
        state = Traced(Graph(size), np.arange(size).reshape(shape), np.int64)
        return state.lift(function(state.copy()))


def trace(function: Callable[..., Any], states: Sequence[Ids], may_fail: bool) -> Trace:
    """The states have the shape that the function takes.

    With `may_fail`, the function need not be defined at them, since no chain may go there.
    """
    with _quietly():
        try:
            result = _record(function, states[0].shape)
            outputs = result.ids
        except TooLarge:
            raise
        except (Untraceable, Exception) as stop:
            cause = stop if isinstance(stop, Untraceable) else f"the trace raised {stop!r}"
            return Trace(obstacle=f"{_place(stop)}{cause}")
    found = Trace(result.graph, outputs)
    mixed = _mixtures(states, result.graph.affordable_checks() // 4)
    obstacle = found.check(function, states, may_fail) or found.check(function, mixed, True)
    return Trace(obstacle=obstacle) if obstacle else found


def _mixtures(states: Sequence[Ids], count: int) -> Iterator[Ids]:
    """States that take each value from one of two others, in every proportion."""
    random = np.random.default_rng(1)
    for one, other in random.integers(len(states), size=(count, 2)):
        yield np.where(random.random(states[0].shape) < random.random(), states[one], states[other])


def _tolerance(graph: Graph, values: Reals, expected: Reals) -> float:
    size = float(np.abs(expected[np.isfinite(expected)]).max(initial=0))
    return (1e-5 if graph.has_single_precision else 1e-9) * (1 + size + graph.largest(values))


def _disagreement(state: Ids, found: Reals, expected: Reals) -> str:
    shown = np.array2string(state.ravel(), separator=", ", threshold=40, max_line_width=1000)
    return (
        f"it gives {expected} at the state {shown}, where its graph gives {found}, as happens "
        "when rounding decides a tie or whole numbers overflow"
    )
