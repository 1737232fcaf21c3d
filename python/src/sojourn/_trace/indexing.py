"""Traces indexing, lookups, and the functions that only move entries about."""

import functools
from typing import Any

import numpy as np

from .array import HANDLERS, Traced, Untraceable, find, lifted, plain
from .elementwise import where


def get(source: Any, key: Any) -> Any:
    """The source is traced, or else some part of the key is."""
    parts = key if isinstance(key, tuple) else (key,)
    traced = find(parts)
    if traced is None:
        return source.like(source.ids[key])
    parts = tuple(part if find([part]) is None else traced.lift(part) for part in parts)
    if not any(isinstance(part, Traced) and part.dtype.kind == "b" for part in parts):
        return _look_up(source, parts)
    mask, whole = parts[0], traced.lift(source)
    if (
        not isinstance(mask, Traced)
        or any(part not in (..., slice(None)) for part in parts[1:] if not isinstance(part, Traced))
        or find(parts[1:]) is not None
    ):
        raise Untraceable("it selects by the state along an axis other than the first")
    if mask.shape != whole.shape[: mask.ndim]:
        raise Untraceable("it uses a mask of the wrong shape")
    return Traced(whole.graph, whole.ids.copy(), whole.dtype, mask.ids.copy())


def _axes_of(parts: tuple[Any, ...], rank: int) -> list[int]:
    """The first axis that each part of a key applies to."""
    widths = [
        0
        if part is None or part is ...
        else np.ndim(part)
        if getattr(part, "dtype", None) == np.dtype(bool)
        else 1
        for part in parts
    ]
    spans = [
        rank - sum(widths) if part is ... else width
        for part, width in zip(parts, widths, strict=True)
    ]
    return [sum(spans[:k]) for k in range(len(parts))]


def _look_up(source: Any, parts: tuple[Any, ...]) -> Traced:
    """Indexes by whole numbers that depend on the state. NumPy's own rules place the results."""
    first = find(parts)
    assert first is not None
    graph = first.graph
    table = source.ids if isinstance(source, Traced) else plain(source)
    axes = {
        k: axis
        for k, axis in enumerate(_axes_of(parts, table.ndim))
        if isinstance(parts[k], Traced)
    }
    if any(parts[k].dtype.kind == "f" for k in axes):
        raise Untraceable("it indexes by numbers that are not whole")
    zeros = [np.zeros(part.shape, int) if k in axes else part for k, part in enumerate(parts)]
    places = np.asarray(np.arange(table.size).reshape(table.shape)[tuple(zeros)])
    index: Any = 0
    offsets = np.zeros(1, int)
    for k, axis in axes.items():
        length, stride = table.shape[axis], int(np.prod(table.shape[axis + 1 :]))
        checked = graph.apply("index", parts[k].ids, first.lift(length).ids)
        # An array that holds this index along its axis shows which entry each result takes.
        along = np.moveaxis(checked.reshape((-1,) + (1,) * (table.ndim - 1)), 0, axis)
        spread = np.broadcast_to(
            along, table.shape[:axis] + (checked.size,) + table.shape[axis + 1 :]
        )
        key = [*zeros[:k], np.arange(checked.size).reshape(checked.shape), *zeros[k + 1 :]]
        own = first.like(spread[tuple(key)], int)
        index = own if isinstance(index, int) else index * length + own
        offsets = np.add.outer(offsets, stride * np.arange(length)).ravel()
    if isinstance(source, Traced):
        graph.afford(float(places.size) * offsets.size)
        options = (table.ravel()[places + each] for each in offsets)
        return source.like(graph.apply("pick", index.ids, *options))
    # The graph keeps only the entries that the fixed indices leave.
    firsts, which = np.unique(places, return_inverse=True)
    index = index + offsets.size * which.reshape(places.shape) if len(firsts) > 1 else index
    entries = table.ravel()[np.add.outer(firsts, offsets).ravel()].astype(float)
    return first.like(graph.apply("lookup", index.ids, table=entries), table.dtype)


def _set(target: Traced, key: Any, value: Any) -> None:
    given = target.lift(value).astype(target.dtype)
    if isinstance(key, Traced) and key.dtype.kind == "b" and key.shape == target.shape:
        if given.nodes.size != 1 and not np.array_equal(np.asarray(given.mask), key.ids):
            raise Untraceable("it needs the shape of an array that the state selects")
        target.ids[...] = where(key, given.like(given.nodes), target).ids
    elif find([key]) is not None:
        raise Untraceable("it assigns to a place that depends on the state")
    else:
        target.ids[key] = given.ids


def take(source: Any, indices: Any, axis: Any = None, out: Any = None, mode: str = "raise") -> Any:
    if out is not None:
        raise Untraceable("it calls take with out")
    if find([indices]) is None:
        return source.like(np.take(source.ids, indices, axis, mode=mode))  # type: ignore[call-overload]
    source = lifted(source)[0] if find([source]) is not None else plain(source)
    source, axis = (source.ravel(), 0) if axis is None else (source, axis % source.ndim)
    (indices,) = lifted(indices)
    mask = indices.mask
    places: Any = Traced(
        indices.graph, indices.nodes, int if indices.dtype.kind == "b" else indices.dtype
    )
    if mode != "raise":
        places = (
            places % source.shape[axis]
            if mode == "wrap"
            else np.clip(places, 0, source.shape[axis] - 1)
        )
    found = _look_up(source, (slice(None),) * axis + (places,))
    if mask is not None and axis > 0:
        raise Untraceable("it needs the shape of an array that the state selects")
    return Traced(found.graph, found.ids, found.dtype, mask)


def take_along_axis(source: Any, indices: Any, axis: int = -1) -> Any:
    key: list[Any] = list(np.indices(np.shape(source), sparse=True))
    key[axis] = indices
    return get(source, tuple(key))


def _rearranged(function: Any, x: Any, *given: Any, **options: Any) -> Any:
    if not isinstance(x, Traced) or find([given, list(options.values())]) is not None:
        raise Untraceable(f"it gives {function.__name__} an argument that depends on the state")
    moved = function(x.ids, *given, **options)
    return [x.like(each) for each in moved] if isinstance(moved, list | tuple) else x.like(moved)


def _with_zeros(function: Any, x: Traced, *given: Any, **options: Any) -> Any:
    """The function also makes zeros, so the nodes are counted from 1."""
    mode = options.get("mode", given[1] if function is np.pad and len(given) > 1 else "constant")
    filling = options.pop("constant_values", 0)
    if (
        mode not in ("constant", "wrap", "edge", "reflect", "symmetric")
        or np.ndim(filling)
        or set(options) - {"k", "mode", "pad_width"}
    ):
        raise Untraceable(f"it calls {function.__name__} in a way that is not known")
    moved = function(x.ids + 1, *given, **options) - 1
    return x.like(np.where(moved < 0, x.lift(filling).astype(x.dtype).ids, moved))


def _joined(function: Any, arrays: Any, *given: Any, **options: Any) -> Any:
    parts = lifted(*arrays)
    dtype = np.result_type(*{part.dtype for part in parts})
    return parts[0].like(function([part.ids for part in parts], *given, **options), dtype)


_REARRANGING = [
    *(np.reshape, np.ravel, np.transpose, np.swapaxes, np.moveaxis, np.squeeze, np.expand_dims),
    *(np.roll, np.flip, np.fliplr, np.flipud, np.rot90, np.tile, np.repeat, np.broadcast_to),
    *(np.diagonal, np.copy, np.atleast_1d, np.atleast_2d, np.delete, np.split, np.array_split),
    np.lib.stride_tricks.sliding_window_view,
]
_JOINING = [np.concatenate, np.stack, np.vstack, np.hstack, np.dstack, np.column_stack]
for _handler, _functions in (
    (_rearranged, _REARRANGING),
    (_with_zeros, [np.diag, np.triu, np.tril, np.pad]),
    (_joined, _JOINING),
):
    HANDLERS.update({each: functools.partial(_handler, each) for each in _functions})
HANDLERS.update(
    {
        "get": get,
        "set": _set,
        np.take: take,
        np.take_along_axis: take_along_axis,
        np.append: lambda a, b, axis=None: _joined(np.concatenate, (a, b), axis),
        np.shape: lambda x: x.shape,
        np.ndim: lambda x: x.ndim,
        np.size: lambda x, axis=None: x.size if axis is None else x.shape[axis],
    }
)
