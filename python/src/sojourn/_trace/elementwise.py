"""Traces the functions that work entry by entry."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .array import HANDLERS, Traced, Untraceable, lifted

# The graph has these under their own names.
_OPS = {
    *("negative", "absolute", "square", "sqrt", "cbrt", "exp", "expm1", "log", "log2", "log10"),
    *("log1p", "sin", "cos", "tan", "arcsin", "arccos", "arctan", "sinh", "cosh", "tanh", "sign"),
    *("floor", "ceil", "rint", "trunc", "add", "subtract", "multiply", "divide", "power"),
    *("maximum", "minimum", "logaddexp", "arctan2", "floor_divide", "remainder", "fmod"),
    *("bitwise_and", "bitwise_or", "bitwise_xor", "equal", "not_equal", "less", "less_equal"),
    *("expit", "log_expit", "logit", "gamma", "gammaln", "psi", "erf", "erfc", "log_ndtr"),
    *("xlogy", "xlog1py", "betaln", "binom"),
}
_SYNONYMS = {"fabs": "absolute", "true_divide": "divide", "float_power": "power"}
_ON_BOOLEANS = {"add": "maximum", "bitwise_or": "maximum", "bitwise_and": "multiply"}


def _special(name: str) -> Any:
    import scipy.special

    return getattr(scipy.special, name)


def _entropy(x: Any, y: Any) -> Any:
    inside = np.where((x > 0) & (y > 0), x * np.log(x / y), np.inf)
    return np.where((x == 0) & (y >= 0), 0.0, inside)


# These are written with the others. Their inputs and results count as floats.
_COMPOSED: dict[str, Callable[..., Any]] = {
    "positive": lambda x: x,
    "conjugate": lambda x: x,
    "greater": lambda a, b: b < a,
    "greater_equal": lambda a, b: b <= a,
    "logical_and": lambda a, b: (a != 0) * (b != 0),
    "logical_or": lambda a, b: (a != 0) + (b != 0),
    "logical_xor": lambda a, b: (a != 0) != (b != 0),
    "logical_not": lambda x: x == 0,
    "isnan": lambda x: x != x,
    "isinf": lambda x: abs(x) == np.inf,
    "isfinite": lambda x: abs(x) < np.inf,
    "fmax": lambda a, b: np.where((a >= b) | (b != b), a, b),
    "fmin": lambda a, b: np.where((a <= b) | (b != b), a, b),
    "heaviside": lambda x, at_zero: np.where(x == 0, at_zero, np.maximum(np.sign(x), 0)),
    "exp2": lambda x: 2.0**x,
    "exp10": lambda x: 10.0**x,
    "hypot": lambda a, b: np.sqrt(a * a + b * b),
    "left_shift": lambda a, b: a * 2.0**b,
    "right_shift": lambda a, b: np.floor(a / 2.0**b),
    "ndtr": lambda x: _special("erfc")(-x / np.sqrt(2)) / 2,
    "beta": lambda a, b: np.where((a > 0) & (b > 0), np.exp(_special("betaln")(a, b)), np.nan),
    "loggamma": lambda x: np.where(x >= 0, _special("gammaln")(x), np.nan),
    "entr": lambda x: -_entropy(x, 1.0),
    "rel_entr": _entropy,
}


def _shared_mask(arrays: list[Traced]) -> Any:
    """Selected entries combine with single numbers, or with entries that the same mask selects."""
    masked = [each for each in arrays if each.mask is not None]
    for each in arrays if masked else []:
        first = masked[0]
        assert first.mask is not None
        if each.mask is None:
            fits = each.nodes.size == 1 or each.ndim <= first.nodes.ndim - first.mask.ndim
        else:
            fits = np.array_equal(each.mask, first.mask) and each.nodes.ndim == first.nodes.ndim
        if not fits:
            raise Untraceable("it needs the shape of an array that the state selects")
    return masked[0].mask if masked else None


def _type_of(function: Any, inputs: Any) -> Any:
    """NumPy's own rules give the result's type. Python's numbers count for less than its own."""
    samples = [
        each if type(each) in (int, float, bool) else np.ones(1, traced.dtype)
        for each, traced in zip(inputs, lifted(*inputs), strict=True)
    ]
    return np.asarray(function(*samples)).dtype


def call(ufunc: np.ufunc, *inputs: Any) -> Traced:
    arrays, dtype = lifted(*inputs), _type_of(ufunc, inputs)
    graph, mask = arrays[0].graph, _shared_mask(arrays)
    name = _SYNONYMS.get(ufunc.__name__, ufunc.__name__)
    if dtype.kind == "u" or (dtype.kind == "i" and dtype.itemsize < 4):
        raise Untraceable(f"it works in numbers of the type {dtype}, which wrap round")
    floats = [Traced(graph, each.nodes, float) for each in arrays]
    if name in ("invert", "bitwise_not"):
        ids = ((1 if dtype.kind == "b" else -1) - floats[0]).ids
    elif name == "reciprocal":
        ids = (1 / floats[0]).astype(dtype).ids
    elif name == "power" and type(inputs[1]) in (int, float) and inputs[1] == 2:
        ids = graph.apply("square", arrays[0].nodes)
    elif name in _COMPOSED:
        ids = _COMPOSED[name](*floats).ids
    elif name in _OPS:
        op = _ON_BOOLEANS.get(name, name) if dtype.kind == "b" else name
        ids = graph.apply(op, *(each.nodes for each in arrays))
        if dtype.kind == "i" and name in ("floor_divide", "remainder", "fmod"):
            ids = where(
                np.equal(inputs[1], 0) if mask is None else floats[1] == 0, 0, floats[0].like(ids)
            ).ids
    else:
        raise Untraceable(f"it calls {name}")
    return Traced(graph, ids, dtype, mask)


def where(condition: Any, *options: Any) -> Traced:
    if len(options) != 2:
        raise Untraceable("it lists the places where something holds")
    arrays = lifted(condition, *options)
    dtype = _type_of(np.where, (condition, *options))
    graph = arrays[0].graph
    if not isinstance(condition, Traced) and all(each.mask is None for each in arrays):
        return Traced(graph, np.where(condition, arrays[1].ids, arrays[2].ids), dtype)
    ids = graph.apply("where", *(each.nodes for each in arrays))
    return Traced(graph, ids, dtype, _shared_mask(arrays))


def _ufunc(_: Traced, ufunc: np.ufunc, method: str, inputs: Any, options: dict[str, Any]) -> Any:
    (out,) = options.pop("out", (None,))
    if method in ("reduce", "accumulate"):
        result = HANDLERS[method](ufunc, *inputs, **({"axis": 0} | options))
    elif options or method not in ("__call__", "outer"):
        raise Untraceable(f"it calls {ufunc.__name__} with {', '.join(options) or method}")
    elif ufunc is np.matmul:
        result = HANDLERS[np.matmul](*inputs)
    elif method == "outer":
        one, other = lifted(*inputs)
        result = call(ufunc, one.reshape(one.shape + (1,) * other.ndim), other)
    else:
        result = call(ufunc, *inputs)
    # A single number is never changed in place, and nor can a plain array be made to hold nodes.
    if isinstance(out, Traced) and out.mask is None and out.ndim > 0:
        out[...] = result
        return out
    return result


def _clip(x: Any, a_min: Any = None, a_max: Any = None, *, min: Any = None, max: Any = None) -> Any:
    for bound, limit in (
        (a_min, np.maximum),
        (min, np.maximum),
        (a_max, np.minimum),
        (max, np.minimum),
    ):
        x = x if bound is None else limit(x, bound)
    return x


def _round(x: Traced, decimals: int = 0) -> Any:
    scale = 10.0 ** abs(decimals)
    rounded: Any = np.rint(x * scale) / scale if decimals >= 0 else np.rint(x / scale) * scale
    return rounded.astype(x.dtype)


def _select(conditions: Any, choices: Any, default: Any = 0) -> Any:
    for condition, choice in reversed(list(zip(conditions, choices, strict=True))):
        default = np.where(condition, choice, default)
    return default


def _filled(x: Traced, value: Any, dtype: Any = None) -> Traced:
    return x.lift(np.full(x.shape, value, dtype or x.dtype))


HANDLERS.update(
    {
        "ufunc": _ufunc,
        np.where: where,
        np.clip: _clip,
        np.round: _round,
        np.around: _round,
        np.select: _select,
        np.isin: lambda x, values: (x[..., None] == np.ravel(values)).any(-1),
        np.isclose: lambda a, b, rtol=1e-5, atol=1e-8: (
            (abs(a - b) <= atol + rtol * abs(b)) | (a == b)
        ),
        np.full_like: _filled,
        np.zeros_like: lambda x, dtype=None: _filled(x, 0, dtype),
        np.empty_like: lambda x, dtype=None: _filled(x, 0, dtype),
        np.ones_like: lambda x, dtype=None: _filled(x, 1, dtype),
    }
)
