"""Writes a user's model as a file. Variables go by number, so labels never leave Python."""

from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import Any

import numpy as np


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
    array = _real(matrix)
    if array.ndim != 2:
        raise ValueError("a model is a path, a dimod model, a square matrix or a graph")
    with file.open("wb") as out:
        np.save(out, array)
    return list(getattr(matrix, "columns", range(len(array))))


def write(model: Any, vartype: Any, file: Path) -> tuple[list[Hashable], str]:
    """Returns the labels and the vartype."""
    if hasattr(model, "to_numpy_vectors"):
        labels = list(model.variables)
        _write_terms(file, *model.to_numpy_vectors(variable_order=labels))
        return labels, _vartype(vartype, model.vartype.name)
    if hasattr(model, "edges") and hasattr(model, "nodes"):
        kind = _vartype(vartype if vartype is not None else getattr(model, "vartype", None))
        return _write_graph(model, file), kind
    return list(_write_matrix(model, file)), _vartype(vartype)
