"""The user's functions that Java calls back to during one command."""

import contextlib
import json
import re
import struct
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._trace import Trace

_KEPT_EXCEPTIONS = 50


class Calls:
    """Java knows each by number. A function that gives an array has a number for each entry."""

    def __init__(self, distrusted: dict[str, str] | None = None) -> None:
        """The functions whose graphs an earlier try found wrong come by name, with the reason."""
        self._distrusted = distrusted or {}
        self._traced: list[tuple[str, Callable[[Any], Any], tuple[int, ...], Trace]] = []
        self.notes: list[str] = []
        self.wrong: dict[str, str] = {}
        self.model: tuple[Callable[[Any], Any], tuple[int, ...]] | None = None
        self._functions: list[tuple[Callable[[Any], Any], tuple[int, ...], int | None]] = []
        self._last: tuple[Any, bytes, Any] = (None, b"", None)
        self._exceptions: dict[int, Exception] = {}
        self._failures = 0

    def trusted(
        self, name: str, function: Callable[[Any], Any], shape: tuple[int, ...], found: Trace
    ) -> Trace:
        """The trace, unless an earlier try found it wrong. It is checked again after the run."""
        if name in self._distrusted:
            return Trace(obstacle=self._distrusted[name])
        if found.graph is not None:
            self._traced.append((name, function, shape, found))
        return found

    def wants_draws(self) -> bool:
        return any(found.graph and found.graph.affordable_checks() for *_, found in self._traced)

    def recheck(self, states: NDArray[Any]) -> dict[str, str]:
        """The graphs that differ from their functions at these states of a run, or one step away.

        A tie between sums is decided by the order of addition, and may show only at likely states.
        """
        random = np.random.default_rng(1)
        wrong = {}
        for name, function, shape, found in self._traced:
            assert found.graph is not None
            some = random.permutation(len(states))[: found.graph.affordable_checks() // 2]
            own = np.unique(states[[0, *some]], axis=0).astype(np.int64)
            stepped = own.copy()
            stepped[np.arange(len(own)), random.integers(own.shape[1], size=len(own))] += (
                random.choice([-1, 1], len(own))
            )
            stepped = np.clip(stepped, states.min(0), states.max(0))
            if obstacle := found.check(
                function, np.vstack([own, stepped]).reshape(-1, *shape), True
            ):
                wrong[name] = obstacle
        return wrong

    def add(
        self,
        name: str,
        function: Callable[[Any], Any],
        shape: tuple[int, ...],
        entries: int | None,
        obstacle: str,
    ) -> list[int]:
        """With no number of entries, the function must give one number."""
        self.notes.append(
            f"{name} could not be traced, because {obstacle}. It ran through calls back to Python, "
            "which is much slower."
        )
        first = len(self._functions)
        places = [None] if entries is None else range(entries)
        self._functions += [(function, shape, place) for place in places]
        return list(range(first, len(self._functions)))

    def _value(self, number: int, state: bytes) -> float:
        function, shape, place = self._functions[number]
        if self._last[0] is not function or self._last[1] != state:
            with np.errstate(all="ignore"):
                self._last = (
                    function,
                    state,
                    function(np.frombuffer(state, "<i4").astype(np.int64).reshape(shape)),
                )
        value = self._last[2]
        if isinstance(value, float):
            return value
        array = np.asarray(value)
        if array.dtype.kind not in "biuf" or (place is None and array.size != 1):
            raise ValueError(f"the function must return one real number, but returned {value!r}")
        return float(array.flat[place or 0])

    def answer(self, number: int, state: bytes) -> str:
        """Java may pass over an exception at a state that no chain needs, so it is only kept."""
        try:
            return str(struct.unpack("<q", struct.pack("<d", self._value(number, state)))[0])
        except Exception as problem:
            self._failures += 1
            self._exceptions[self._failures] = problem
            if self._failures > 2 * _KEPT_EXCEPTIONS:
                del self._exceptions[self._failures - _KEPT_EXCEPTIONS]
            return f"!{self._failures}"

    def fingerprint(self, number: int, states: list[NDArray[np.int64]]) -> str:
        values = []
        for state in states:
            with contextlib.suppress(Exception):
                values.append(f"{self._value(number, state.astype('<i4').tobytes()):.9g}")
        return " ".join(values)

    def raise_own(self, message: str) -> None:
        """If the user's function is behind a refusal, raises its own exception."""
        if found := re.search(r"Python's exception (\d+), (at .*)", message):
            problem = self._exceptions.get(int(found[1])) or self._exceptions[self._failures]
            if hasattr(problem, "add_note"):
                problem.add_note(f"Sojourn called the function {found[2]}.")
            raise problem
        # Where NumPy would raise, as for an index past the end, a graph gives NaN.
        if self.model and (found := re.search(r"is NaN at the state (\[.*?\])", message)):
            function, shape = self.model
            with np.errstate(all="ignore"):
                function(np.reshape(json.loads(found[1]), shape))

    def doubts(self, state: list[int], energy: float) -> list[str]:
        """The graphs that were found wrong too late, and a last check at the run's best state."""
        if self.wrong or self.model is None:
            return [f"{name} was traced wrongly: {reason}." for name, reason in self.wrong.items()]
        function, shape = self.model
        with np.errstate(all="ignore"):
            value = float(np.ravel(function(np.reshape(state, shape)))[0])
        if abs(value + energy) <= 1e-4 * (1 + abs(energy)):
            return []
        return [
            f"log_p gives {value:.10g} at the best state, where the run had {-energy:.10g}. It "
            "must depend on the state alone, and its whole numbers must not overflow."
        ]
