"""The minimize command."""

import json
import os
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _engine, _models, _report
from ._calls import Calls
from ._own import Model


@dataclass(frozen=True, eq=False)
class Minimum:
    """The lowest states that were found. Arrays are in the order of `labels`."""

    labels: list[Hashable] = field(repr=False)
    energy: float
    state: NDArray[np.int64]
    exact: bool
    """Whether the state is proved to be the lowest."""
    hits: int
    """How many independent searches reached that energy."""
    seconds_to_best: float
    energies: NDArray[np.float64] = field(repr=False)
    """Of the `keep` lowest distinct states."""
    states: NDArray[np.int64] = field(repr=False)
    warnings: list[str]
    json: dict[str, Any] = field(repr=False)
    """All that the command line gave, under its own keys."""
    notes: list[str] = field(default_factory=list)
    findings: list[dict[str, Any]] = field(default_factory=list, repr=False)
    """Each warning and note, with its `code`, its `text` and whether it `warns`."""


def minimize(
    model: Any,
    *,
    vartype: Any = None,
    clamp: Mapping[Any, Any] | None = None,
    likelihood: Mapping[Any, Any] | None = None,
    start: Any = None,
    progress: bool = True,
    _schedule: Any = None,
    **options: Any,
) -> Minimum:
    """Finds the lowest energy of any model that `sample` takes, other than built-in counts.

    For a `Model`, that is its most probable state, and the energy is -log p.

    `start` is a state: an array, a dict by label, or a path. Other keywords mirror the command
    line's flags, as in `seconds=5`, `target=-120`, `keep=10` and `seed=1`.
    """
    calls = Calls()
    with _engine.call() as folder:
        source, labels = _models.arguments(model, vartype, clamp, folder, calls)
        source += _models.likelihoods(likelihood, labels)
        if isinstance(start, Mapping) and labels is None:
            lines = "".join(f"{label}={value}\n" for label, value in start.items())
            (folder / "start.txt").write_text(lines, encoding="utf-8")
            start = folder / "start.txt"
        elif start is not None and not isinstance(start, str | os.PathLike):
            if isinstance(start, Mapping) and labels is not None:
                if missing := [label for label in labels if label not in start]:
                    raise ValueError(f"the start has no value for {missing[0]!r}")
                start = [start[label] for label in labels]
            if isinstance(model, Model) and np.shape(start) == model.shape:
                start = np.ravel(start)
            np.save(folder / "start.npy", np.asarray(start, dtype=float))
            start = folder / "start.npy"
        if _schedule is not None:
            np.save(folder / "schedule.npy", np.asarray(_schedule, dtype=float))
            options["schedule"] = folder / "schedule.npy"
        flags = _engine.flags(options | {"json": True, "start": start})
        try:
            found = json.loads(_engine.run(["minimize", *source, *flags], folder, progress, calls))
        except ValueError as refusal:
            if labels is None or start is None or isinstance(model, Model):
                raise
            raise ValueError(_report.with_labels(str(refusal), labels)) from None
    findings = _report.findings(found, labels, _models.notes(model, vartype), calls)
    _engine.warn_of(found["warnings"])
    return Minimum(
        labels=found["labels"] if labels is None else labels,
        energy=found["best"]["energy"],
        state=np.array(found["best"]["state"]),
        exact=found["exact"],
        hits=found["hits"],
        seconds_to_best=found["seconds_to_best"],
        energies=np.array([each["energy"] for each in found["states"]]),
        states=np.array([each["state"] for each in found["states"]]),
        warnings=found["warnings"],
        json=found,
        notes=found["notes"],
        findings=findings,
    )
