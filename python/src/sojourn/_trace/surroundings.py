"""Gives a copy of a function stand-ins for the things that would never pass a trace on.

NumPy asks a traced array what to do in most functions. It does not ask the index in `table[y]` or
`np.take(table, y)`, and SciPy asks only in its ufuncs. The user's own function is left as it is.
"""

import functools
import sys
import sysconfig
import types
from collections.abc import Callable
from typing import Any

import numpy as np

from . import indexing, sums
from .array import Traced, find, lifted

_LIBRARIES = tuple({sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")})


def is_library(file: str) -> bool:
    return file.startswith(_LIBRARIES) or file.startswith("<frozen")


class _Table(np.ndarray[Any, Any]):
    """Fixed numbers that the state may index."""

    def __getitem__(self, key: Any) -> Any:
        if find([key]) is None:
            return super().__getitem__(key)
        if isinstance(key, Traced) and key.dtype.kind != "b":
            return indexing.take(self, key, 0)
        return indexing.get(self, key)

    def __array_wrap__(self, array: Any, *_: Any) -> Any:
        return array[()] if array.ndim == 0 else array.view(_Table)

    def take(self, *given: Any, **options: Any) -> Any:
        return _either(indexing.take, np.ndarray.take)(self, *given, **options)

    def dot(self, other: Any) -> Any:  # type: ignore[override]
        return np.dot(self, other)


def _either(traced: Callable[..., Any], usual: Callable[..., Any]) -> Callable[..., Any]:
    def stand_in(*given: Any, **options: Any) -> Any:
        if find([given, list(options.values())]) is not None:
            return traced(*given, **options)
        made = usual(*given, **options)
        return made.view(_Table) if type(made) is np.ndarray else made

    return stand_in


def _array(values: Any, dtype: Any = None, copy: Any = True) -> Any:
    (array,) = lifted(values)
    return array.astype(array.dtype if dtype is None else dtype)


def _log_sum_exp(a: Any, axis: Any = None, b: Any = None, keepdims: bool = False) -> Any:
    (terms,) = lifted(a if b is None else np.add(a, np.log(b)))
    return sums.reduce(np.logaddexp, terms.astype(float), axis, keepdims=keepdims)


def _log_softmax(x: Any, axis: Any = None) -> Any:
    return x - _log_sum_exp(x, axis, keepdims=True)


def _stand_ins() -> dict[int, Callable[..., Any]]:
    """By the id of the function that each replaces."""
    traced: dict[Any, Callable[..., Any]] = {
        np.take: indexing.take,
        np.array: _array,
        np.asarray: _array,
        np.asanyarray: _array,
        np.ascontiguousarray: _array,
    }
    if (special := sys.modules.get("scipy.special")) is not None:
        traced |= {
            special.logsumexp: _log_sum_exp,
            special.log_softmax: _log_softmax,
            special.softmax: lambda x, axis=None: np.exp(_log_softmax(x, axis)),
            special.factorial: lambda n: np.where(n < 0, 0.0, special.gamma(n + 1.0)),
            special.comb: lambda n, k: np.where((k >= 0) & (k <= n), special.binom(n, k), 0.0),
        }
    return {id(usual): _either(own, usual) for usual, own in traced.items()}


class _Attributes:
    """A module or an object, whose attributes are replaced as they are read."""

    def __init__(self, owner: Any, replace: Callable[[Any], Any]) -> None:
        self.__dict__["_of"] = owner, replace

    def __getattr__(self, name: str) -> Any:
        owner, replace = self._of
        return replace(getattr(owner, name))


class Surroundings:
    """Remembers what it has replaced, so that functions may call each other in a circle."""

    def __init__(self) -> None:
        self._replaced: dict[int, Any] = _stand_ins()
        self._alive: list[Any] = []

    def replace(self, value: Any) -> Any:
        if id(value) in self._replaced:
            return self._replaced[id(value)]
        if type(value) is np.ndarray:
            return value.view(_Table)
        if isinstance(value, types.ModuleType) and value.__name__ in (
            "numpy",
            "scipy",
            "scipy.special",
        ):
            return _Attributes(value, self.replace)
        if isinstance(value, types.FunctionType) and not is_library(value.__code__.co_filename):
            return self._copy(value)
        if (
            isinstance(value, types.MethodType)
            and self.replace(value.__func__) is not value.__func__
        ):
            return types.MethodType(
                self.replace(value.__func__), _Attributes(value.__self__, self.replace)
            )
        if isinstance(value, functools.partial):
            keywords = {name: self.replace(each) for name, each in value.keywords.items()}
            return functools.partial(
                self.replace(value.func), *map(self.replace, value.args), **keywords
            )
        return value

    def _copy(self, function: types.FunctionType) -> Any:
        names = dict(function.__globals__)
        cells = tuple(types.CellType() for _ in function.__closure__ or ())
        copy = types.FunctionType(function.__code__, names, function.__name__, None, cells)
        self._replaced[id(function)] = copy
        self._alive.append(function)
        for name in _names(function.__code__) & names.keys():
            names[name] = self.replace(names[name])
        for cell, own in zip(cells, function.__closure__ or (), strict=True):
            cell.cell_contents = self.replace(own.cell_contents)
        copy.__defaults__ = tuple(map(self.replace, function.__defaults__ or ()))
        copy.__kwdefaults__ = {
            name: self.replace(each) for name, each in (function.__kwdefaults__ or {}).items()
        }
        return copy


def _names(code: types.CodeType) -> set[str]:
    inner = (each for each in code.co_consts if isinstance(each, types.CodeType))
    return set(code.co_names).union(*map(_names, inner))
