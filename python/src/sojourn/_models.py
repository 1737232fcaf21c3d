"""Writes a user's model as a file. Variables go by number, so labels never leave Python."""

import numbers
import os
from collections.abc import Hashable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from . import _engine
from ._calls import Calls
from ._own import Model

_BUILT_IN = ("poisson", "sk", "neural", "ising")
_WHAT_IS = (
    "a model is a path, a dimod binary quadratic model or polynomial, a dict of terms such as "
    "{('a', 'b'): 1.5}, a square matrix, a networkx graph, a sojourn.Model, or one of "
    + ", ".join(_BUILT_IN)
)


def _vartype(given: Any, own: str | None = None) -> str:
    name = own if given is None else str(getattr(given, "name", given)).upper()
    if name not in ("SPIN", "BINARY"):
        raise ValueError("give vartype='spin' or vartype='binary', which this model does not say")
    if own not in (None, name):
        raise ValueError(f"its vartype is {own}, which contradicts {name}")
    return name


def _real(values: Any) -> Any:
    if np.iscomplexobj(values):
        raise ValueError("a model's weights must be real")
    array = np.asarray(values, dtype=float)
    if not np.isfinite(array).all():
        raise ValueError("a model's weights must be finite")
    return array


def _write_sparse(file: Path, shape: Any, entries: tuple[Any, Any, Any], **extras: Any) -> None:
    """As SciPy saves a sparse matrix, which Java reads several times as fast as text."""
    rows, columns, values = entries
    with file.open("wb") as out:
        np.savez(
            out, format=b"coo", shape=shape, row=rows, col=columns, data=_real(values), **extras
        )


def _write_terms(file: Path, linear: Any, pairs: tuple[Any, Any, Any], offset: float) -> None:
    size = len(linear)
    _write_sparse(file, (size, size), pairs, linear=_real(linear), offset=_real(offset))


def _write_graph(graph: Any, file: Path) -> list[Hashable]:
    labels = list(graph.nodes)
    index = {label: k for k, label in enumerate(labels)}
    linear = [bias for _, bias in graph.nodes(data="bias", default=0.0)]
    heads, tails, weights = [], [], []
    for head, tail, attributes in graph.edges(data=True):
        weight = attributes.get("weight", attributes.get("bias", 1.0))
        if head == tail:
            linear[index[head]] += weight
        else:
            heads.append(index[head])
            tails.append(index[tail])
            weights.append(weight)
    _write_terms(file, linear, (heads, tails, weights), getattr(graph, "offset", 0.0))
    return labels


def _write_matrix(matrix: Any, file: Path) -> Sequence[Hashable]:
    if hasattr(matrix, "tocoo"):
        entries = matrix.tocoo()
        _write_sparse(file, entries.shape, (entries.row, entries.col, entries.data))
        return range(entries.shape[0])
    if hasattr(matrix, "columns") and set(matrix.index) == set(matrix.columns):
        matrix = matrix.loc[matrix.columns]
    try:
        numeric = np.ndim(matrix) == 2 and np.asarray(matrix).astype(complex).size > 0
    except (TypeError, ValueError):
        numeric = False
    if not numeric:
        raise ValueError(f"{_WHAT_IS}; this is a {type(matrix).__name__}")
    array = _real(matrix)
    with file.open("wb") as out:
        np.save(out, array)
    return list(getattr(matrix, "columns", range(len(array))))


def _write_polynomial(terms: Mapping[Any, Any], file: Path) -> list[Hashable]:
    """A row for each term: the numbers of its variables, and its coefficient."""
    index: dict[Hashable, int] = {}
    rows = []
    for term, value in terms.items():
        if not isinstance(term, tuple | frozenset) or not isinstance(value, numbers.Real):
            raise ValueError(f"{_WHAT_IS}; this dict holds {term!r}: {value!r}")
        # A set has no order of its own, and a seed must give the same result in every Python.
        labels = sorted(term, key=repr) if isinstance(term, frozenset) else term
        places = [str(index.setdefault(label, len(index))) for label in labels]
        rows.append(" ".join([*places, repr(float(_real(value)))]))
    file.write_text("\n".join(rows), encoding="ascii")
    return list(index)


def _write(model: Any, vartype: Any, file: Path) -> tuple[list[Hashable], str]:
    """Returns the labels and the vartype."""
    if isinstance(model, Mapping):
        own = getattr(getattr(model, "vartype", None), "name", None)
        kind = _vartype(vartype if vartype is not None or own else "BINARY", own)
        return _write_polynomial(model, file), kind
    if hasattr(model, "constraints") or hasattr(model, "num_cases"):
        raise ValueError(
            f"{_WHAT_IS}; this is a {type(model).__name__}, so first write its constraints or its "
            "cases as penalties on bits, as dimod.cqm_to_bqm does"
        )
    if hasattr(model, "to_numpy_vectors") and hasattr(getattr(model, "vartype", None), "name"):
        labels = list(model.variables)
        _write_terms(file, *model.to_numpy_vectors(variable_order=labels))
        return labels, _vartype(vartype, model.vartype.name)
    if hasattr(model, "edges") and hasattr(model, "nodes"):
        kind = _vartype(vartype if vartype is not None else getattr(model, "vartype", None))
        return _write_graph(model, file), kind
    return list(_write_matrix(model, file)), _vartype(vartype)


def notes(model: Any, vartype: Any) -> list[str]:
    """What was assumed of a model."""
    if isinstance(model, Mapping) and vartype is None and not hasattr(model, "vartype"):
        return ["The terms' variables were taken as bits, 0 or 1; give vartype='spin' for spins."]
    return []


def likelihoods(given: Mapping[Any, Any] | None, labels: list[Hashable] | None) -> list[str]:
    """Soft evidence as flags. A variable's weights are in its states' order, or a dict by state."""
    if given is not None and not isinstance(given, Mapping):
        raise ValueError("likelihood takes a dict of labels and weights, such as {'b': [0.8, 0.2]}")
    index = {label: k for k, label in enumerate(labels)} if given and labels is not None else None
    words = []
    for label, weights in (given or {}).items():
        if index is not None and label not in index:
            raise ValueError(f"the model has no variable {label!r}")
        if hasattr(weights, "columns"):
            raise ValueError(f"the likelihood of {label!r} is a table; give one row or column")
        if hasattr(weights, "items"):  # A pandas Series is no Mapping, but names its states too.
            listed = [f"{state}:{float(weight)!r}" for state, weight in weights.items()]
        else:
            listed = [repr(float(weight)) for weight in np.ravel(weights)]
        words.append(f"--likelihood={label if index is None else index[label]}={','.join(listed)}")
    return words


def arguments(
    model: Any, vartype: Any, clamp: Mapping[Any, Any] | None, folder: Path, calls: Calls
) -> tuple[list[str], list[Hashable] | None]:
    """Returns the arguments that name the model, and its labels unless Java knows them."""
    clamp = clamp or {}
    if isinstance(model, str | os.PathLike):
        words = [model if isinstance(model, str) and model in _BUILT_IN else _engine.path(model)]
        if vartype is not None:
            words.append(f"--vartype={getattr(vartype, 'name', vartype)}")
        return words + [f"--clamp={label}={value}" for label, value in clamp.items()], None
    words = [str(folder / "model")]
    if isinstance(model, Model):
        if vartype is not None:
            raise ValueError("a Model has bounds of its own, so leave out vartype")
        model._write(folder / "model", calls)
        labels: list[Hashable] = list(range(model.size))
        given, clamp = clamp, {model._variable(label): value for label, value in clamp.items()}
        if len(clamp) < len(given):
            raise ValueError("clamp names a variable twice, by its number and by its place")
    else:
        labels, vartype = _write(model, vartype, folder / "model")
        words.append(f"--vartype={vartype}")
    if not labels:
        raise ValueError("the model has no variables")
    if isinstance(model, Mapping):
        words.append("--format=poly:terms")
    index = {label: k for k, label in enumerate(labels)} if clamp else {}
    for label in clamp:
        if label not in index:
            raise ValueError(f"the model has no variable {label!r}")
    return words + [f"--clamp={index[label]}={value}" for label, value in clamp.items()], labels
