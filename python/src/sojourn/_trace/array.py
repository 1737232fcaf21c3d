"""The array that records what is done to it."""

import sys
from collections.abc import Callable, Iterator
from typing import Any, NoReturn

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from .graph import Graph, Ids


class Untraceable(BaseException):
    """Ends a trace. It is no Exception, so that the user's own handlers let it pass."""


HANDLERS: dict[Any, Callable[..., Any]] = {}
"""By NumPy's function, or by a name for what has none. The other modules fill it."""


class Traced(NDArrayOperatorsMixin):
    """An array of a graph's nodes. Moving its entries about only moves their numbers.

    With a `mask`, it stands for the entries where those nodes are true, as in `x[y > 0]`. It keeps
    all the entries, and a sum then leaves the others out.
    """

    __array_priority__ = __pandas_priority__ = 1e6
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, graph: Graph, ids: Any, dtype: Any, mask: Ids | None = None) -> None:
        self.graph, self.mask = graph, mask
        self.nodes: Ids = np.asarray(ids)
        self.dtype = np.dtype(dtype)
        if self.dtype.kind not in "biuf" or self.dtype == np.float16:
            raise Untraceable(f"it makes numbers of the type {self.dtype}")
        graph.has_single_precision |= self.dtype == np.float32

    @property
    def ids(self) -> Ids:
        if self.mask is not None:
            raise Untraceable("it needs the shape of an array that the state selects")
        return self.nodes

    def like(self, ids: Any, dtype: Any = None) -> "Traced":
        return Traced(self.graph, ids, self.dtype if dtype is None else dtype)

    def lift(self, value: Any) -> "Traced":
        """Any number, array or nested list as an array of the same graph."""
        if isinstance(value, Traced):
            return value
        if isinstance(value, list | tuple) and find(value) is not None:
            items = [self.lift(item) for item in value]
            dtype = np.result_type(*{item.dtype for item in items})
            return self.like(np.array([item.ids for item in items]), dtype)
        array = plain(value)
        return self.like(self.graph.constants(array.astype(float)), array.dtype)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        return HANDLERS["ufunc"](self, ufunc, method, inputs, options)

    def __array_function__(self, function: Any, _: Any, arguments: Any, options: Any) -> Any:
        if function not in HANDLERS:
            raise Untraceable(f"it calls {function.__name__}")
        return HANDLERS[function](*arguments, **options)

    def __array__(self, *_: Any, **__: Any) -> Any:
        if not sys._getframe(1).f_globals.get("__name__", "").startswith("scipy.sparse"):
            raise Untraceable(
                "it passes the state to code that needs its numbers (np.take can look up a "
                "table, and np.zeros_like(y, float) makes an array that can be filled)"
            )
        # A sparse matrix that is shown a lone object leaves the product to that object.
        return np.array(None)

    def _needs_a_value(self, *_: Any) -> NoReturn:
        raise Untraceable("it needs a value of the state, as an `if` or a call of `float` does")

    __bool__ = __float__ = __int__ = __index__ = __complex__ = _needs_a_value

    def __getitem__(self, key: Any) -> Any:
        return HANDLERS["get"](self, key)

    def __setitem__(self, key: Any, value: Any) -> None:
        HANDLERS["set"](self, key, value)

    def __matmul__(self, other: Any) -> Any:
        return HANDLERS[np.matmul](self, other)

    def __rmatmul__(self, other: Any) -> Any:
        return HANDLERS[np.matmul](other, self)

    def __round__(self, digits: int = 0) -> Any:
        return HANDLERS[np.round](self, digits)

    def __len__(self) -> int:
        return len(self.ids)

    def __iter__(self) -> Iterator["Traced"]:
        return (self.like(each) for each in self.ids)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.ids.shape

    @property
    def ndim(self) -> int:
        return self.ids.ndim

    @property
    def size(self) -> Any:
        if self.mask is None:
            return self.nodes.size
        return self.like(self.mask, bool).sum() * (self.nodes.size // self.mask.size)

    def astype(self, dtype: Any, **_: Any) -> "Traced":
        kind, ids = np.dtype(dtype).kind, self.nodes.copy()
        if kind == "b" and self.dtype.kind != "b":
            ids = self.graph.apply("not_equal", ids, self.lift(0).ids)
        elif kind in "iu" and self.dtype.kind == "f":
            ids = self.graph.apply("trunc", ids)
        return Traced(self.graph, ids, dtype, self.mask)

    def item(self) -> "Traced":
        return self.like(self.ids.item())

    def tolist(self) -> Any:
        return [each.tolist() for each in self] if self.ndim else self

    def __getattr__(self, name: str) -> Any:
        if name in ("T", "real"):
            return self.like(getattr(self.ids, name))
        if name == "flat":
            return self.like(self.ids.ravel())
        if name in ("reshape", "transpose", "flatten", "copy"):
            return lambda *given, **options: self.like(getattr(self.ids, name)(*given, **options))
        if not name.startswith("_") and hasattr(np.ndarray, name):
            if getattr(np, name, None) not in HANDLERS or name == "sort":
                raise Untraceable(f"it uses an array's {name}")
            return lambda *given, **options: HANDLERS[getattr(np, name)](self, *given, **options)
        raise AttributeError(f"an array has no attribute {name!r}")


def find(values: Any) -> Traced | None:
    """The first traced array among some values, or in their lists."""
    for value in values:
        found = find(value) if isinstance(value, list | tuple) else value
        if isinstance(found, Traced):
            return found
    return None


def lifted(*values: Any) -> list[Traced]:
    """The values as traced arrays. One at least must be that already."""
    first = find(values)
    assert first is not None
    return [first.lift(value) for value in values]


def plain(value: Any) -> Any:
    """Fixed numbers as a plain array."""
    if isinstance(value, np.ma.MaskedArray | np.matrix) or hasattr(value, "tocsr"):
        raise Untraceable(f"it works entry by entry on a {type(value).__name__}")
    return np.asarray(value)
