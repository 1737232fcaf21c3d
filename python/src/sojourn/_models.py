"""Writes a user's model as a file. Variables go by number, so labels never leave Python."""

import json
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


def _write_terms(
    file: Path, vartype: str, linear: Any, pairs: tuple[Any, Any, Any], offset: float
) -> None:
    heads, tails, weights = pairs
    content = {
        "variable_type": vartype,
        "variable_labels": list(range(len(linear))),
        "offset": float(_real(offset)),
        "linear_biases": _real(linear).tolist(),
        "quadratic_head": np.asarray(heads).tolist(),
        "quadratic_tail": np.asarray(tails).tolist(),
        "quadratic_biases": _real(weights).tolist(),
    }
    file.write_text(json.dumps(content))


def _write_graph(graph: Any, vartype: Any, file: Path) -> list[Hashable]:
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
    kind = _vartype(vartype if vartype is not None else getattr(graph, "vartype", None))
    _write_terms(file, kind, linear, (heads, tails, weights), getattr(graph, "offset", 0.0))
    return labels


def _write_matrix(matrix: Any, file: Path) -> Sequence[Hashable]:
    with file.open("wb") as out:
        if hasattr(matrix, "tocoo"):
            entries = matrix.tocoo()
            arrays = {"row": entries.row, "col": entries.col, "data": _real(entries.data)}
            np.savez(out, format=b"coo", shape=entries.shape, **arrays)
            return range(entries.shape[0])
        if hasattr(matrix, "columns") and set(matrix.index) == set(matrix.columns):
            matrix = matrix.loc[matrix.columns]
        array = _real(matrix)
        if array.ndim != 2:
            raise ValueError("a model is a path, a dimod model, a square matrix or a graph")
        np.save(out, array)
        return list(getattr(matrix, "columns", range(len(array))))


def write(model: Any, vartype: Any, file: Path) -> tuple[list[Hashable], str | None]:
    """Returns the labels, and the vartype if the file does not hold it."""
    if hasattr(model, "to_numpy_vectors"):
        labels = list(model.variables)
        linear, pairs, offset = model.to_numpy_vectors(variable_order=labels)
        _write_terms(file, _vartype(vartype, model.vartype.name), linear, pairs, offset)
        return labels, None
    if hasattr(model, "edges") and hasattr(model, "nodes"):
        return _write_graph(model, vartype, file), None
    return list(_write_matrix(model, file)), _vartype(vartype)
