"""Traces sums and other reductions, and products with matrices."""

import functools
import re
from typing import Any

import numpy as np

from .array import HANDLERS, Traced, Untraceable, find, lifted, plain
from .elementwise import call, where

_NEUTRAL = {np.maximum: -np.inf, np.minimum: np.inf}


def _selected(ufunc: Any, x: Traced, mask: Any) -> Traced:
    """The entries that the mask leaves out are replaced by a number that changes nothing."""
    whole = Traced(x.graph, x.nodes, x.dtype)
    neutral = _NEUTRAL.get(ufunc, ufunc.identity)
    if x.dtype.kind == "b" and ufunc in _NEUTRAL:
        neutral = ufunc is np.minimum
    return whole.like(where(mask, whole, float(neutral)).ids)


def reduce(
    ufunc: Any,
    x: Traced,
    axis: Any = None,
    dtype: Any = None,
    *,
    keepdims: Any = False,
    **options: Any,
) -> Any:
    axes = np.arange(x.nodes.ndim)[
        ... if axis is None or not x.nodes.ndim else np.ravel(axis).astype(int)
    ]
    result_type = ufunc.reduce(np.ones(1, x.dtype), dtype=dtype).dtype
    if x.mask is not None:
        if axis is not None and (x.mask.ndim != 1 or 0 not in axes):
            raise Untraceable("it needs the shape of an array that the state selects")
        shape = x.mask.shape + (1,) * (x.nodes.ndim - x.mask.ndim)
        x = _selected(ufunc, x, x.like(x.mask.reshape(shape), bool))
    if (chosen := options.pop("where", True)) is not True:
        x = _selected(ufunc, x, chosen)
    initial = options.pop("initial", None)
    if any(value is not None for value in options.values()):
        raise Untraceable(f"it reduces an array with {', '.join(options)}")
    x = x.astype(result_type)
    kept = [length for k, length in enumerate(x.shape) if k not in axes]
    width = int(np.prod([x.shape[k] for k in axes]))
    rows = np.moveaxis(x.ids, axes, range(-len(axes), 0)).reshape(int(np.prod(kept)), width)
    result = _reduce_rows(ufunc, x.like(rows)).reshape(kept)
    result = result if initial is None else ufunc(result, initial)
    return np.expand_dims(result, tuple(axes)) if keepdims else result


def _reduce_rows(ufunc: Any, rows: Traced) -> Any:
    count, width = rows.shape
    if ufunc is np.add or rows.dtype == bool and ufunc is not np.logical_xor:
        total = rows.like(rows.graph.sums(np.arange(count + 1) * width, rows.ids), float)
        if rows.dtype != bool:
            return rows.like(total.ids)
        return total == width if ufunc.identity or ufunc is np.minimum else total != 0
    if ufunc.identity is None and ufunc not in _NEUTRAL:
        raise Untraceable(f"it reduces an array with {ufunc.__name__}")
    if width == 0:
        return rows.lift(ufunc.reduce(np.ones(rows.shape, rows.dtype), axis=1))
    # In pairs, so that a change passes through few nodes.
    while (width := rows.shape[1]) > 1:
        pairs = call(ufunc, rows[:, : width // 2], rows[:, width // 2 : width // 2 * 2])
        rows = rows.like(np.hstack([pairs.ids, rows.ids[:, width // 2 * 2 :]]))
    return rows[:, 0]


def accumulate(ufunc: Any, x: Traced, axis: Any = None, dtype: Any = None) -> Traced:
    """Neighbours are joined in pairs, so a long array takes few blocks and twice its nodes."""
    x = x.astype(ufunc.accumulate(np.ones(1, x.dtype), dtype=dtype).dtype)
    if ufunc.identity is None and ufunc not in _NEUTRAL:
        raise Untraceable(f"it accumulates an array with {ufunc.__name__}")
    ids = x.ids.flatten() if axis is None else np.moveaxis(x.ids, axis, 0).copy()
    if len(ids) > 1:
        pairs = call(ufunc, x.like(ids[: len(ids) // 2 * 2 : 2]), x.like(ids[1::2]))
        ids[1::2] = accumulate(ufunc, pairs, 0).ids
        ids[2::2] = call(ufunc, x.like(ids[1:-1:2]), x.like(ids[2::2])).ids
    return x.like(ids if axis is None else np.moveaxis(ids, 0, axis))


def _mean(
    x: Traced, axis: Any = None, dtype: Any = None, *, keepdims: Any = False, ddof: int = 0
) -> Any:
    total = reduce(np.add, x, axis, dtype, keepdims=keepdims)
    return total / (x.size // total.size - ddof)


def _var(x: Traced, axis: Any = None, *, ddof: int = 0, keepdims: Any = False) -> Any:
    centre = _mean(x, axis, keepdims=x.mask is None)
    return _mean(np.square(x - centre), axis, keepdims=keepdims, ddof=ddof)


def _average(x: Any, axis: Any = None, weights: Any = None) -> Any:
    if weights is None:
        return _mean(x, axis)
    x, weights = lifted(x, weights)
    if weights.shape != x.shape:
        weights = np.moveaxis(weights.reshape((-1,) + (1,) * (x.ndim - 1)), 0, axis)
    return (x * weights).sum(axis) / weights.sum(axis)


def _norm(x: Traced, ord: Any = None, axis: Any = None) -> Any:
    if ord is None:
        return np.sqrt(np.square(x).sum(axis))
    if ord not in (1, 2, np.inf) or not (x.ndim == 1 or isinstance(axis, int)):
        raise Untraceable("it takes a norm other than a vector's 1, 2 or inf")
    return (
        _norm(x, None, axis)
        if ord == 2
        else reduce(np.add if ord == 1 else np.maximum, abs(x), axis)
    )


def _bincount(x: Any, weights: Any = None, minlength: int = 0) -> Any:
    if not isinstance(x, Traced):
        members = np.argsort(x, kind="stable")
        starts = np.concatenate([[0], np.cumsum(np.bincount(x, minlength=minlength))])
        return weights.like(weights.graph.sums(starts, weights.ids[members]), float)
    if not minlength:
        raise Untraceable("it calls bincount without a minlength that covers every value")
    places = x.like(x.graph.apply("index", x.ids, x.lift(minlength).ids))
    hits: Any = x == np.arange(minlength)[:, None]
    # A value past the end would lengthen the result, which a graph cannot do.
    return (hits if weights is None else hits * (1.0 * weights)).sum(1) + 0 * places.sum()


def _times_fixed(matrix: Any, x: Traced) -> Traced:
    """A fixed matrix times a traced one. Its zeros are left out, even beside an infinity."""
    if hasattr(matrix, "tocsr"):
        matrix = matrix.tocsr()
        starts, columns, weights = matrix.indptr, matrix.indices, matrix.data
    else:
        kept = matrix != 0
        x.graph.afford(float(kept.sum()) * x.shape[1])
        starts = np.concatenate([[0], np.cumsum(kept.sum(1))])
        columns, weights = np.nonzero(kept)[1], matrix[kept]
    if matrix.shape[1] != x.shape[0] or not np.isfinite(weights).all():
        raise Untraceable("it multiplies by a matrix that has the wrong shape or is not finite")
    width = x.shape[1]
    x.graph.afford(float(len(weights)) * width)
    all_starts = np.append(
        (len(weights) * np.arange(width)[:, None] + starts[:-1]).ravel(), len(weights) * width
    )
    sums = x.graph.sums(all_starts, x.ids.T[:, columns], np.tile(weights, width))
    product = x.like(sums.reshape(width, matrix.shape[0]).T, float)
    dtype = np.result_type(weights.dtype, x.dtype)
    return product.astype(bool) if dtype.kind == "b" else product.like(product.ids, dtype)


def matmul(a: Any, b: Any) -> Any:
    a, b = (
        each
        if isinstance(each, Traced) or hasattr(each, "tocsr")
        else lifted(each)[0]
        if find([each]) is not None
        else plain(each)
        for each in (a, b)
    )
    if any(isinstance(each, Traced) and each.mask is not None for each in (a, b)):
        if any(getattr(each, "nodes", each).ndim != 1 for each in (a, b)):
            raise Untraceable("it needs the shape of an array that the state selects")
        return (a * b).sum()
    left = a.reshape(1, -1) if a.ndim == 1 else a
    right = b.reshape(-1, 1) if b.ndim == 1 else b
    if left.ndim == right.ndim == 2 and not isinstance(left, Traced):
        product: Any = _times_fixed(left, right)
    elif left.ndim == right.ndim == 2 and not isinstance(right, Traced):
        product = _times_fixed(right.T, left.T).T
    elif left.shape[-1] != right.shape[-2]:
        raise Untraceable("it multiplies matrices whose shapes do not fit")
    else:
        terms = left[..., None] * right[..., None, :, :]
        product = terms.sum(-2, terms.dtype)
    product = product[..., 0, :] if a.ndim == 1 else product
    return product[..., 0] if b.ndim == 1 else product


def _tensordot(a: Any, b: Any, axes: Any = 2) -> Any:
    ours, theirs = (range(-axes, 0), range(axes)) if isinstance(axes, int) else map(np.ravel, axes)
    count = len(ours)
    a, b = np.moveaxis(a, ours, range(-count, 0)), np.moveaxis(b, theirs, range(count))
    width = int(np.prod(b.shape[:count]))
    product = matmul(a.reshape(-1, width), b.reshape(width, -1))
    return product.reshape(a.shape[: a.ndim - count] + b.shape[count:])


def _dot(a: Any, b: Any, last: int = -2) -> Any:
    ranks = [np.ndim(getattr(each, "nodes", each)) for each in (a, b)]
    if 0 in ranks:
        return np.multiply(a, b)
    return matmul(a, b) if ranks[1] == 1 else _tensordot(a, b, (-1, last))


def _einsum(subscripts: str, *operands: Any, optimize: Any = None) -> Any:
    given = subscripts.replace(" ", "")
    if not re.fullmatch(r"[a-zA-Z,]*(->[a-zA-Z]*)?", given):
        raise Untraceable("it calls einsum with an ellipsis")
    inputs, arrow, output = given.partition("->")
    letters = sorted(set(inputs) - {","})
    output = output if arrow else "".join(each for each in letters if inputs.count(each) == 1)
    order = output + "".join(each for each in letters if each not in output)
    factors = []
    for own, operand in zip(inputs.split(","), lifted(*operands), strict=True):
        present = "".join(each for each in order if each in own)
        ids = np.einsum(f"{own}->{present}", operand.ids)
        absent = [k for k, each in enumerate(order) if each not in own]
        factors.append(operand.like(np.expand_dims(ids, absent)))
    product = functools.reduce(lambda a, b: a * b, factors)
    return reduce(np.add, product, tuple(range(len(output), len(order))), product.dtype)


def _diff(x: Any, n: int = 1, axis: int = -1, prepend: Any = None, append: Any = None) -> Any:
    shape = list(np.shape(x))
    shape[axis] = 1
    parts = [
        part if np.ndim(part) else np.broadcast_to(part, shape)
        for part in (prepend, x, append)
        if part is not None
    ]
    x = np.moveaxis(np.concatenate(parts, axis), axis, 0)
    for _ in range(n):
        x = x[1:] != x[:-1] if x.dtype == bool else x[1:] - x[:-1]
    return np.moveaxis(x, 0, axis)


_REDUCTIONS: dict[Any, list[Any]] = {
    np.add: [np.sum],
    np.multiply: [np.prod],
    np.maximum: [np.max, np.amax],
    np.minimum: [np.min, np.amin],
    np.logical_or: [np.any],
    np.logical_and: [np.all],
}
HANDLERS.update(
    {
        name: functools.partial(reduce, ufunc)
        for ufunc, names in _REDUCTIONS.items()
        for name in names
    }
)
HANDLERS.update(
    {
        "reduce": reduce,
        "accumulate": accumulate,
        np.cumsum: functools.partial(accumulate, np.add),
        np.cumprod: functools.partial(accumulate, np.multiply),
        np.count_nonzero: lambda x, axis=None, **options: (x != 0).sum(axis, **options),
        np.array_equal: lambda a, b: np.shape(a) == np.shape(b) and np.equal(a, b).all(),
        np.ptp: lambda x, axis=None: x.max(axis) - x.min(axis),
        np.mean: _mean,
        np.var: _var,
        np.std: lambda *given, **options: np.sqrt(_var(*given, **options)),
        np.average: _average,
        np.linalg.norm: _norm,
        np.bincount: _bincount,
        np.trace: lambda x, *given, **options: np.diagonal(x, *given, **options).sum(-1),
        np.matmul: matmul,
        np.dot: _dot,
        np.inner: functools.partial(_dot, last=-1),
        np.vdot: lambda a, b: matmul(np.ravel(a), np.ravel(b)),
        np.outer: lambda a, b: np.multiply.outer(np.ravel(a), np.ravel(b)),
        np.tensordot: _tensordot,
        np.einsum: _einsum,
        np.diff: _diff,
    }
)
