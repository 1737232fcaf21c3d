"""A function of the state as a graph of single numbers, which are added a block at a time."""

import hashlib
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ids = NDArray[np.int64]
Reals = NDArray[np.float64]

LIMIT = 30_000_000
"""The most nodes, inputs and entries of tables, all together. Java has the same limit."""

_JUMPS = {
    *("equal", "not_equal", "less", "less_equal", "where", "sign", "floor", "ceil", "rint"),
    *("trunc", "floor_divide", "remainder", "fmod"),
}
_MOST_CHECKS = 3000
_CHECKING_WORK = 2e7


class TooLarge(ValueError):
    """Calling such a function at every step would be hopeless, so it is refused instead."""


def _index(index: Reals, places: Reals) -> Reals:
    inside = (index < places) & (index >= -places)
    return np.where(inside, np.where(index < 0, index + places, index), np.nan)


def _function(op: str) -> Callable[..., Any]:
    if op.startswith("bitwise"):
        return lambda a, b: getattr(np, op)(a.astype(np.int64), b.astype(np.int64))
    if op == "index" or hasattr(np, op):
        return _index if op == "index" else getattr(np, op)
    import scipy.special

    return getattr(scipy.special, op)  # type: ignore[no-any-return]


def words(values: Reals) -> list[float | str]:
    """JSON has no numbers for what is not finite."""
    listed: list[float | str] = list(values.astype(float).tolist())
    for k in np.flatnonzero(~np.isfinite(values)):
        listed[k] = str(listed[k])
    return listed


def _short(ids: Ids) -> Any:
    """A list of nodes, one that is repeated, or the first of a run."""
    steps = np.diff(ids)
    if len(ids) == 0 or (steps.any() and (steps != 1).any()):
        return ids.tolist()
    return {"from": int(ids[0])} if steps.any() else int(ids[0])


class Graph:
    """The first nodes are the variables. Methods take arrays of nodes, and return new ones."""

    def __init__(self, variables: int) -> None:
        self.variables = self.size = self._spent = variables
        self.has_single_precision = False
        self._blocks: list[tuple[str, int, dict[str, Any]]] = []
        self._known: dict[Any, int] = {}

    def afford(self, amount: float) -> None:
        """Refuses a step before it takes the memory."""
        if self._spent + amount > LIMIT:
            raise TooLarge(f"the formula passes the limit of {LIMIT:,} operations and terms in all")

    def _add(self, op: str, count: int, **parts: Any) -> Ids:
        """A block that repeats an earlier one is that one, so equal masks have equal nodes."""
        arrays = [a for part in parts.values() for a in (part if type(part) is list else [part])]
        digest = hashlib.blake2b(digest_size=16)
        for array in arrays:
            digest.update(np.ascontiguousarray(array).data)
        key = (op, count, len(arrays), digest.digest())
        if key not in self._known:
            inputs = 0 if op == "constant" else sum(map(len, arrays))
            amount = count + (len(parts["inputs"]) if op == "sum" else inputs)
            self.afford(amount)
            self._known[key] = self.size
            self._blocks.append((op, count, parts))
            self.size += count
            self._spent += amount
        return np.arange(self._known[key], self._known[key] + count)

    def constants(self, values: Reals) -> Ids:
        if values.size == 1:
            return self._add("constant", 1, values=values.flatten()).reshape(values.shape)
        distinct, places = np.unique(values, return_inverse=True)
        return self._add("constant", len(distinct), values=distinct)[places].reshape(values.shape)

    def apply(self, op: str, *inputs: Ids, **more: Reals) -> Ids:
        """The inputs are broadcast. A lookup also has its table."""
        shape = np.broadcast_shapes(*{np.shape(each) for each in inputs})
        count = int(np.prod(shape, dtype=float))
        self.afford(count * (1 + len(inputs)))
        flat = [np.broadcast_to(each, shape).flatten() for each in inputs]
        return self._add(op, count, inputs=flat, **more).reshape(shape)

    def sums(self, starts: Ids, inputs: Ids, weights: Reals | None = None) -> Ids:
        """Sum k has the inputs from starts[k] up to starts[k + 1]."""
        parts: dict[str, Any] = {"starts": starts.astype(np.int64), "inputs": inputs.flatten()}
        if weights is not None:
            parts["weights"] = weights.astype(float).ravel()
        return self._add("sum", len(starts) - 1, **parts)

    def evaluate(self, state: Ids) -> Reals:
        """Every node's value, worked out as Java will."""
        values = np.empty(self.size)
        values[: self.variables] = state.ravel()
        first = self.variables
        with np.errstate(all="ignore"):
            for op, count, parts in self._blocks:
                values[first : first + count] = _values(op, count, parts, values)
                first += count
        return values

    def affordable_checks(self) -> int:
        """How many more states to check it at. Only a jump can make much of a rounding error."""
        if not any(op in _JUMPS for op, _, _ in self._blocks):
            return 0
        return min(_MOST_CHECKS, int(_CHECKING_WORK / (self._spent + 500 * len(self._blocks))))

    def largest(self, values: Reals) -> float:
        """The size of the largest sum's term, which says how far an order of addition matters."""
        terms = [
            np.abs(values[parts["inputs"]] * parts.get("weights", 1))
            for op, _, parts in self._blocks
            if op == "sum"
        ]
        return max((float(each[np.isfinite(each)].max(initial=0)) for each in terms), default=0.0)

    def blocks(self) -> list[dict[str, Any]]:
        """As a saved model holds them."""
        listed = []
        for op, count, parts in self._blocks:
            block: dict[str, Any] = {"op": op}
            if op == "sum":
                block |= {"starts": parts["starts"].tolist(), "inputs": _short(parts["inputs"])}
            elif op != "constant":
                block |= {"count": count, "inputs": [_short(each) for each in parts["inputs"]]}
            for key in ("values", "weights", "table"):
                if key in parts:
                    block[key] = words(parts[key])
            listed.append(block)
        return listed


def _values(op: str, count: int, parts: dict[str, Any], values: Reals) -> Any:
    if op == "constant":
        return parts["values"]
    if op == "sum":
        owners = np.repeat(np.arange(count), np.diff(parts["starts"]))
        return np.bincount(owners, values[parts["inputs"]] * parts.get("weights", 1), count)
    inputs = [values[each] for each in parts["inputs"]]
    if op not in ("lookup", "pick"):
        return _function(op)(*inputs)
    inside = (inputs[0] >= 0) & (inputs[0] < len(parts.get("table", inputs[1:])))
    places = np.where(inside, inputs[0], 0).astype(np.int64)
    if op == "lookup":
        return np.where(inside, parts["table"][places], np.nan)
    return np.where(inside, np.array(inputs[1:])[places, np.arange(count)], np.nan)
