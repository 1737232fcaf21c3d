"""The fit command."""

import json
import os
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _engine, _report, _tables


@dataclass(frozen=True, eq=False)
class Network:
    """A fitted network. Arrays are in the order of `labels`; NaN marks an undefined error."""

    labels: list[Hashable]
    family: str
    converged: bool
    warnings: list[str]
    weights: NDArray[np.float64] = field(repr=False)
    weights_se: NDArray[np.float64] = field(repr=False)
    biases: NDArray[np.float64] = field(repr=False)
    biases_se: NDArray[np.float64] = field(repr=False)
    report: str | None = field(repr=False)
    json: dict[str, Any] = field(repr=False)
    """The model file, which `sample` reads once it is saved."""
    spin_couplings: NDArray[np.float64] | None = field(default=None, repr=False)
    """With `coding="spin"`. Their errors are in `json`."""
    spin_fields: NDArray[np.float64] | None = field(default=None, repr=False)
    findings: list[dict[str, Any]] = field(default_factory=list, repr=False)
    """Each warning and note, with its `code`, its `text` and whether it `warns`."""

    def _repr_html_(self) -> str | None:
        return _report.framed(self.report)


def _names_for(labels: list[Hashable]) -> list[str]:
    """A number or a tuple would read as data, so it gets a name. Plain names reveal ids."""
    return [
        label if isinstance(label, str) and label.isidentifier() and len(label) > 1 else f"[{k}]"
        for k, label in enumerate(labels)
    ]


def fit(
    data: Any,
    *,
    columns: Sequence[Hashable] | None = None,
    frequency: Hashable | None = None,
    report: bool = False,
    progress: bool = True,
    **options: Any,
) -> Network:
    """Fits a Boltzmann machine or a count network to a DataFrame, an array or a path.

    NaN marks a missing cell. Other keywords mirror the command line's flags, as in `l2=0`.
    """
    with _engine.call() as folder:
        label_of: dict[str, Hashable] = {}
        if isinstance(data, str | os.PathLike):
            source = _engine.path(data)
        else:
            source = str(folder / "data.csv")
            given, rows = _tables.columns_of(data)
            names = _names_for(given)
            _tables.write(folder / "data.csv", names, rows)
            label_of = dict(zip(names, given, strict=True))
            options["header"] = True
        if isinstance(options.get("header"), bool):
            options["header"] = str(options["header"]).lower()
        name_of = {label: name for name, label in label_of.items()}
        own = {
            "out": folder / "model.json",
            "report": folder / "report.html" if report else None,
            "columns": None
            if columns is None
            else ",".join(name_of.get(c, str(c)) for c in columns),
            "frequency": name_of.get(frequency, frequency),
        }
        _engine.run(["fit", source, *_engine.flags(options | own)], folder, progress)
        found = json.loads((folder / "model.json").read_text(encoding="utf-8"))
        labels = [label_of.get(name, name) for name in found["labels"]]
        network = Network(
            labels=labels,
            family=found["family"],
            converged=found["converged"],
            warnings=found["warnings"],
            findings=found["findings"],
            weights=np.array(found["weights"], dtype=float),
            weights_se=np.array(found["weights_se"], dtype=float),
            biases=np.array(found["biases"], dtype=float),
            biases_se=np.array(found["biases_se"], dtype=float),
            report=_report.read(folder / "report.html", None) if report else None,
            json=found | {"labels": [str(label) for label in labels]},
            spin_couplings=np.array(found["spin_couplings"]) if "spin_fields" in found else None,
            spin_fields=np.array(found["spin_fields"]) if "spin_fields" in found else None,
        )
    _engine.warn_of(network.warnings)
    return network
