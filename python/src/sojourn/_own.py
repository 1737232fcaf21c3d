"""A user's own model, and the functions of the state that a run averages."""

import contextlib
import json
import operator
import os
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._calls import Calls
from ._trace import Trace, trace

_FORMAT_VERSION = 1
_MOST_VARIABLES = 20_000_000
_LARGEST_BOUND = 1e9


def _whole(name: str, values: Any, limit: float) -> NDArray[np.int64]:
    array = np.asarray(values)
    if array.dtype.kind not in "biuf" or not (array == np.round(array)).all():
        raise ValueError(f"{name} must hold whole numbers")
    if not (np.abs(array.astype(float)) <= limit).all():
        raise ValueError(f"{name} must lie within {limit:.0e} of zero")
    return array.astype(np.int64)


def _rows(name: str, matrix: Any, shape: tuple[int, ...]) -> list[tuple[list[int], list[int]]]:
    """The variables and the numbers in each row, without its zeros."""
    size = int(np.prod(shape))
    if hasattr(matrix, "tocsr") and matrix.ndim == 2:
        rows = matrix.tocsr().copy()
        rows.sum_duplicates()
        rows.eliminate_zeros()
        width, starts, columns, numbers = rows.shape[1], rows.indptr, rows.indices, rows.data
    else:
        dense = np.asarray(matrix.toarray() if hasattr(matrix, "toarray") else matrix)
        if dense.shape[1:] == shape or dense.shape in (shape, (size,)) or dense.size == 0:
            dense = dense.reshape(-1, size)
        width = dense.shape[1] if dense.ndim == 2 else -1
        if width == size:
            starts = np.concatenate([[0], np.cumsum((dense != 0).sum(1))])
            columns, numbers = np.nonzero(dense)[1], dense[dense != 0]
    if width != size:
        raise ValueError(f"{name} must be a matrix with a column for each of the {size} variables")
    numbers = _whole(name, numbers, _LARGEST_BOUND)
    return [
        (columns[a:b].tolist(), numbers[a:b].tolist())
        for a, b in zip(starts, starts[1:], strict=False)
    ]


def _same_or_each(values: list[Any]) -> Any:
    return values[0] if len(set(values)) == 1 else values


class Model:
    """A distribution over arrays of whole numbers, given by its log probability.

    `log_p` takes an array of this shape, and returns the ordinary log probability up to a
    constant. Minus infinity forbids a state, and NaN is an error. `low` and `high` are the bounds,
    both included, as numbers or arrays; `high=None` means that there is none. `start` is an allowed
    state, which Sojourn otherwise looks for.

    `equalities=(A, b)` keeps `A @ y.ravel() == b` in every draw. `moves` has a row for each
    direction of your own in which chains may step. Results list the variables in C order.
    """

    def __init__(
        self,
        log_p: Callable[[Any], Any],
        shape: Any,
        low: Any = 0,
        high: Any = 1,
        start: Any = None,
        equalities: Any = None,
        moves: Any = None,
    ) -> None:
        if not callable(log_p):
            raise ValueError(f"log_p must be a function, not a {type(log_p).__name__}")
        self.log_p = log_p
        try:
            self.shape = tuple(
                operator.index(length) for length in (shape if np.ndim(shape) else [shape])
            )
        except TypeError:
            raise ValueError(
                f"the shape must be a whole number or a tuple of them, not {shape!r}"
            ) from None
        if min(self.shape, default=1) < 1 or np.prod(self.shape, dtype=float) > _MOST_VARIABLES:
            raise ValueError(
                f"the shape is {self.shape}, but needs 1 to {_MOST_VARIABLES:,} variables"
            )
        self.size = int(np.prod(self.shape))
        if low is None or np.isinf(np.asarray(low, dtype=float)).any():
            raise ValueError(
                "every variable needs a lower bound, which may lie far below its values"
            )
        self._low = _whole("low", self._spread("low", low), _LARGEST_BOUND)
        top = self._spread("high", np.where(np.equal(high, None), np.inf, high).astype(float))  # type: ignore[call-overload]
        self._is_open = top == np.inf
        self._high = _whole("high", np.where(self._is_open, self._low, top), 2 * _LARGEST_BOUND)
        if (self._high < self._low).any():
            variable = np.argmax(self._high < self._low)
            raise ValueError(f"no state is allowed: variable {variable} has low above high")
        self._start = (
            None
            if start is None
            else _whole("start", self._spread("start", start), 2 * _LARGEST_BOUND)
        )
        self._equalities = [] if equalities is None else self._read_equalities(equalities)
        self._moves = [] if moves is None else _rows("moves", moves, self.shape)
        self._obstacle: str | None = None

    def _spread(self, name: str, values: Any) -> NDArray[Any]:
        array = np.asarray(values)
        try:
            return (
                array.copy()
                if array.shape == (self.size,)
                else np.broadcast_to(array, self.shape).flatten()
            )
        except ValueError:
            raise ValueError(
                f"{name} has the shape {array.shape}, which does not fit {self.shape}"
            ) from None

    def _read_equalities(self, given: Any) -> list[dict[str, Any]]:
        if not isinstance(given, tuple | list) or len(given) != 2:
            raise ValueError("equalities must be a pair (A, b)")
        rows = _rows("the equalities' A", given[0], self.shape)
        totals = _whole("the equalities' b", given[1], 1e15).ravel()
        if len(totals) != len(rows):
            raise ValueError(
                f"the equalities have {len(rows)} rows in A, but {len(totals)} totals in b"
            )
        return [
            {"variables": variables, "coefficients": numbers, "total": int(total)}
            for (variables, numbers), total in zip(rows, totals, strict=True)
        ]

    @property
    def compiled(self) -> bool:
        """Whether the function could be traced. If not, it runs in Python, which is slower."""
        if self._obstacle is None:
            self._trace()
        return not self._obstacle

    def _variable(self, label: Any) -> Any:
        """A variable may be named by its place in the array, as well as by its number."""
        if isinstance(label, tuple) and len(label) == len(self.shape):
            with contextlib.suppress(ValueError, TypeError):
                return int(np.ravel_multi_index(label, self.shape))
        return label

    def _some_states(self) -> list[NDArray[np.int64]]:
        """The start, the corners, and random states from sparse to full."""
        random = np.random.default_rng(1)
        ranges = np.where(self._is_open, 20, self._high - self._low)
        counts = [
            0 * ranges,
            ranges,
            random.integers(ranges + 1),
            np.sort(random.random(self.size)) * (ranges + 1),
        ]
        for share, most in ((1.5 / self.size, 1), (0.1, 2), (0.5, 1), (0.9, 6)):
            steps = random.integers(1, most + 1, self.size) * (random.random(self.size) < share)
            counts.append(np.minimum(ranges, steps))
        states = [self._low + each.astype(np.int64) for each in counts]
        return [
            each.reshape(self.shape)
            for each in ([] if self._start is None else [self._start]) + states
        ]

    def _trace(self) -> Trace:
        """Each run traces afresh, since the function's data may have changed."""
        found = trace(self.log_p, self._some_states(), bool(self._equalities))
        if found.graph is not None and found.outputs.size != 1:
            raise ValueError(
                f"log_p must return one number, not an array of shape {found.outputs.shape}"
            )
        self._obstacle = found.obstacle
        return found

    def _text(self, function: dict[str, Any]) -> str:
        high = [
            None if is_open else bound
            for is_open, bound in zip(self._is_open.tolist(), self._high.tolist(), strict=True)
        ]
        fields = {
            "format_version": _FORMAT_VERSION,
            "type": "formula",
            "size": self.size,
            "low": _same_or_each(self._low.tolist()),
            "high": _same_or_each(high),
            "start": None if self._start is None else self._start.tolist(),
            "equalities": self._equalities,
            "moves": [{"variables": variables, "steps": steps} for variables, steps in self._moves],
        }
        # The first lines are short, since a reader looks at them to tell the format.
        lines = (
            f'"{key}":{json.dumps(value, separators=(",", ":"), allow_nan=False)}'
            for key, value in (fields | function).items()
        )
        return "{\n" + ",\n".join(lines) + "\n}\n"

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the model as data, which `sojourn sample` and `sojourn minimize` can read."""
        found = self._trace()
        if found.graph is None:
            raise ValueError(
                f"only a function that can be traced can be saved, and {found.obstacle}"
            )
        text, file = self._text(found.stored()), Path(path).resolve()
        with tempfile.TemporaryDirectory(dir=file.parent, prefix=".sojourn") as folder:
            (Path(folder) / "model").write_text(text, encoding="ascii")
            os.replace(Path(folder) / "model", file)

    def _write(self, file: Path, calls: Calls) -> None:
        found = calls.trusted("log_p", self.log_p, self.shape, self._trace())
        self._obstacle = found.obstacle
        calls.model = self.log_p, self.shape
        if found.graph is None:
            (number,) = calls.add("log_p", self.log_p, self.shape, None, found.obstacle)
            # Its values at a few states let a checkpoint tell one function from another.
            function = {
                "function": number,
                "comment": calls.fingerprint(number, self._some_states()),
            }
        file.write_text(
            self._text(function if found.graph is None else found.stored()), encoding="ascii"
        )


def _shape_of(function: Callable[[Any], Any], states: list[NDArray[np.int64]]) -> tuple[int, ...]:
    """A function may fail at an allowed state that is too unlikely to be drawn."""
    with np.errstate(all="ignore"):
        for state in states[:-1]:
            with contextlib.suppress(Exception):
                return np.shape(function(state.copy()))
        return np.shape(function(states[-1].copy()))


def write_averages(
    functions: Mapping[str, Callable[[Any], Any]],
    states: list[NDArray[np.int64]],
    file: Path,
    calls: Calls,
) -> dict[str, tuple[tuple[int, ...], list[str]]]:
    """The states are allowed ones. Returns each average's shape, and the names of its entries."""
    listed, entries = [], {}
    for name, function in functions.items():
        if not isinstance(name, str) or not callable(function):
            raise ValueError(
                "average takes a dict of names and functions, such as {'total': np.sum}"
            )
        shape = _shape_of(function, states)
        names = [name + (str(list(place)) if shape else "") for place in np.ndindex(shape)]
        entries[name] = shape, names
        title = f"The average {name!r}"
        found = calls.trusted(title, function, states[0].shape, trace(function, states, True))
        if found.graph is None:
            numbers = calls.add(title, function, states[0].shape, len(names), found.obstacle)
            listed.append(
                {
                    "names": names,
                    "functions": numbers,
                    "comment": calls.fingerprint(numbers[0], states),
                }
            )
        else:
            listed.append({"names": names} | found.stored())
    every = [each for _, names in entries.values() for each in names]
    if len(set(every)) < len(every):
        raise ValueError("one average has the name of an entry of another")
    file.write_text(json.dumps(listed), encoding="ascii")
    return entries
