"""The sample command."""

import json
import os
import re
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _engine, _models, _own, _report
from ._calls import Calls


@dataclass(frozen=True)
class Observable:
    """A mean, and its standard error unless it never moved."""

    mean: float
    mcse: float | None


@dataclass(frozen=True, eq=False)
class Average:
    """The mean of a function of the state. For one that gives an array, each figure is an array.

    NaN marks an undefined figure, such as the error of a function that never moved.
    """

    mean: Any
    mcse: Any
    ess: Any = field(repr=False)
    rhat: Any = field(repr=False)


@dataclass(frozen=True, eq=False)
class Result:
    """What a run found. Arrays are in the order of `labels`, and NaN marks an undefined figure."""

    labels: list[Hashable]
    mean: NDArray[np.float64]
    mcse: NDArray[np.float64]
    ess: NDArray[np.float64] = field(repr=False)
    rhat: NDArray[np.float64] = field(repr=False)
    energy: float
    energy_mcse: float | None
    log_z: float | None
    log_z_mcse: float | None
    exact: bool
    best_energy: float
    best_state: NDArray[np.int64] = field(repr=False)
    warnings: list[str]
    notes: list[str] = field(repr=False)
    draws: NDArray[np.int32] | None = field(repr=False)
    """Chains by draws by variables."""
    report: str | None = field(repr=False)
    """The HTML page, if it was asked for."""
    json: dict[str, Any] = field(repr=False)
    """All that the command line gave, under its own keys."""
    observables: dict[str, Observable] = field(default_factory=dict)
    """What `observe` asked for, by name."""
    findings: list[dict[str, Any]] = field(default_factory=list, repr=False)
    """Each warning and note, with its `code`, its `text` and whether it `warns`."""
    averages: dict[str, Average] = field(default_factory=dict)
    """What `average` asked for, by name."""

    def to_arviz(self, *, by_walker: bool = False) -> Any:
        """The draws as the posterior variable `x`, over a dimension of the labels.

        That dimension is `variable` under ArviZ 0.x. ArviZ 1.x keeps that and `label` for itself,
        so there it is `name`.

        A chain's walkers give its draws in turn, which hides a slow one from ArviZ. `by_walker`
        makes each walker a chain.
        """
        import arviz

        if self.draws is None:
            raise ValueError("this run kept no draws; sample with draws=True")
        # Element by element, so that tuples stay whole.
        labels = np.empty(len(self.labels), dtype=object)
        for k, label in enumerate(self.labels):
            labels[k] = label
        step = self.json["walkers"] if by_walker else 1
        whole = self.draws.shape[1] // step * step
        series = [chain[first:whole:step] for chain in self.draws for first in range(step)]
        posterior = {"x": np.stack(series) if step > 1 else self.draws}
        if int(arviz.__version__.split(".")[0]) >= 1:
            names = {"coords": {"name": labels}, "dims": {"x": ["name"]}}
            return arviz.from_dict({"posterior": posterior}, **names)
        names = {"coords": {"variable": labels}, "dims": {"x": ["variable"]}}
        return arviz.from_dict(posterior=posterior, **names)

    def _repr_html_(self) -> str | None:
        return _report.framed(self.report)


def _observed(observe: Any, labels: list[Hashable] | None, folder: Path) -> list[str]:
    """Names stay as they are. A dict gives sums by name, each as weights in order or by label."""
    words = []
    for item in observe if isinstance(observe, list | tuple | set) else [observe]:
        if isinstance(item, str | os.PathLike):
            is_file = os.path.exists(re.sub(r":(values|labelled)$", "", str(item)))
            words.append(_engine.path(item) if is_file else str(item))
            continue
        if not isinstance(item, Mapping) or any(map(callable, item.values())):
            raise ValueError(
                "observe takes 'magnetisation', 'overlap', 'energy', a file of weights, or a dict "
                "such as {'staggered': weights}; for any other function, use average"
            )
        for name, weights in item.items():
            if not re.fullmatch(r"\w+", str(name)):
                raise ValueError(f"a sum's name may hold only letters, digits and _, not {name!r}")
            if isinstance(weights, Mapping) and labels is not None:
                if unknown := set(weights) - set(labels):
                    raise ValueError(f"the model has no variable {unknown.pop()!r}")
                weights = [weights.get(label, 0) for label in labels]
            if isinstance(weights, Mapping):
                lines = [f"{label}={float(weight)!r}" for label, weight in weights.items()]
            else:
                lines = [repr(float(weight)) for weight in np.ravel(weights)]
            (folder / f"{name}.txt").write_text("\n".join(lines), encoding="utf-8")
            words.append(str(folder / f"{name}.txt"))
    return words


def _average(figures: dict[str, Any], shape: tuple[int, ...], names: list[str]) -> Average:
    arrays = [
        np.array([figures[name][key] for name in names], dtype=float)
        for key in ("mean", "mcse", "ess", "rhat")
    ]
    return Average(*(each.reshape(shape) if shape else float(each[0]) for each in arrays))


def sample(
    model: Any,
    *,
    vartype: Any = None,
    clamp: Mapping[Any, Any] | None = None,
    likelihood: Mapping[Any, Any] | None = None,
    observe: Any = None,
    average: Mapping[str, Callable[[Any], Any]] | None = None,
    draws: bool = True,
    report: bool = False,
    progress: bool = True,
    _warn: bool = True,
    _distrusted: dict[str, str] | None = None,
    **options: Any,
) -> Result:
    """Samples exp(-beta * E).

    `model` is a `Model` (E = -log p), a path, a dimod model, a dict of terms, a NumPy or SciPy
    matrix (E = x'Mx), a networkx graph, or "sk", "ising", "neural" or "poisson".

    Other keywords mirror the command line's flags, as in `beta=0.7`,
    `seed=1`, `min_ess=1000` and `log_z=True`. Refused input raises ValueError, and each reason to
    distrust the run is a SojournWarning.

    `observe` lists "magnetisation", "overlap", or dicts such as `{"staggered": weights}`.
    `likelihood` is soft evidence, as in `{"b": [0.8, 0.2]}` or `{"b": {"on": 0.8, "off": 0.2}}`.
    `average` names functions of the state whose means are wanted, as in `{"total": np.sum}`.
    """
    if average is not None and not isinstance(average, Mapping):
        raise ValueError("average takes a dict of names and functions, such as {'total': np.sum}")
    calls = Calls(_distrusted)
    with _engine.call() as folder:
        source, labels = _models.arguments(model, vartype, clamp, folder, calls)
        source += _models.likelihoods(likelihood, labels)
        if isinstance(options.get("temper"), bool):
            options["temper"] = "on" if options["temper"] else "off"
        has_files = draws or observe is not None
        kept = _engine.lasting_folder(options.get("checkpoint") if has_files else None) or folder
        own = {
            "json": True,
            "observe": None if observe is None else _observed(observe, labels, kept),
            "draws": kept / "draws.npy" if draws else None,
            "report": folder / "report.html" if report else None,
        }
        arguments = ["sample", *source, *_engine.flags(options | own)]
        entries = {}
        if average:
            some = json.loads(_engine.run([*arguments, "--some-states"], folder, False, calls))
            shape = model.shape if isinstance(model, _own.Model) else -1
            states = [np.reshape(state, shape) for state in some["states"]]
            entries = _own.write_averages(average, states, folder / "averages", calls)
            arguments.append(f"--averages={folder / 'averages'}")
        has_draws = draws or (calls.wants_draws() and not options.get("checkpoint"))
        if has_draws and not draws:
            arguments.append(f"--draws={kept / 'draws.npy'}")
        found = json.loads(_engine.run(arguments, folder, progress, calls))
        drawn = np.load(kept / "draws.npy") if has_draws else np.zeros(0, int)
        best = np.array([found["best"]["state"]])
        wrong = calls.recheck(
            np.vstack([best, drawn.reshape(-1, best.size)]) if calls.wants_draws() else best
        )
        if wrong and not options.get("checkpoint"):
            return sample(
                model,
                vartype=vartype,
                clamp=clamp,
                likelihood=likelihood,
                observe=observe,
                average=average,
                draws=draws,
                report=report,
                progress=progress,
                _warn=_warn,
                _distrusted=(_distrusted or {}) | wrong,
                **options,
            )
        calls.wrong = wrong
        findings = _report.findings(found, labels, _models.notes(model, vartype), calls)
        result = Result(
            labels=found["labels"] if labels is None else labels,
            mean=np.array(found["mean"], dtype=float),
            mcse=np.array(found["mcse"], dtype=float),
            ess=np.array(found["component_ess"], dtype=float),
            rhat=np.array(found["component_rhat"], dtype=float),
            energy=found["energy"],
            energy_mcse=found["energy_mcse"],
            log_z=found["log_z"],
            log_z_mcse=found["log_z_mcse"],
            exact=found["exact"],
            best_energy=found["best"]["energy"],
            best_state=np.array(found["best"]["state"]),
            warnings=found["warnings"],
            notes=found["notes"],
            draws=drawn if draws else None,
            report=_report.read(folder / "report.html", labels) if report else None,
            json=found,
            findings=findings,
            averages={
                name: _average(found.get("averages", {}), *entry) for name, entry in entries.items()
            },
            observables={
                name: Observable(figure["mean"], figure["mcse"])
                for name, figure in found.get("observables", {}).items()
            },
        )
    if _warn:
        _engine.warn_of(result.warnings)
    return result
