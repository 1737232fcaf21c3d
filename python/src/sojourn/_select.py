"""The select command."""

import html
import json
import os
import re
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _engine, _report, _tables
from ._calls import Calls

_RESPONSE = "[response]"
_PLAIN = re.compile(r"([^\W\d]|\.\.\.)([\w .:-]*\w)?")


@dataclass(frozen=True, eq=False)
class Selection:
    """Which predictors belong in a regression. Arrays are in the order of `labels`."""

    labels: list[Hashable] = field(repr=False)
    inclusion: NDArray[np.float64]
    """Each predictor's probability of being in the model."""
    inclusion_mcse: NDArray[np.float64] = field(repr=False)
    coefficients: NDArray[np.float64]
    """Averaged over the models, and 0 in those without the predictor."""
    coefficients_sd: NDArray[np.float64] = field(repr=False)
    sizes: NDArray[np.float64] = field(repr=False)
    """The probability that the model has 0, 1, 2 and so on predictors."""
    models: list[dict[str, Any]] = field(repr=False)
    """The likeliest, each with its `predictors`, its `probability` and its `log_weight`."""
    groups: list[dict[str, Any]] = field(repr=False)
    """`predictors` that stand in for each other, and the `probability` that at least one is in."""
    sampler: str
    exact: bool
    warnings: list[str]
    notes: list[str] = field(repr=False)
    findings: list[dict[str, Any]] = field(repr=False)
    draws: NDArray[np.int32] | None = field(repr=False)
    """Chains by draws by predictors, if they were asked for."""
    report: str | None = field(repr=False)
    json: dict[str, Any] = field(repr=False)
    """All that the command line gave, under its own keys."""

    def to_frame(self) -> Any:
        """A DataFrame with a row for each predictor, the likeliest first."""
        import pandas

        names = ("inclusion", "inclusion_mcse", "coefficients", "coefficients_sd")
        index = pandas.Index(self.labels, name="predictor", tupleize_cols=False)
        frame = pandas.DataFrame({name: getattr(self, name) for name in names}, index=index)
        return frame.sort_values("inclusion", ascending=False, kind="stable")

    def _repr_html_(self) -> str | None:
        return _report.framed(self.report)


class _Names:
    """The user's labels, and the names that they have in the engine's files."""

    def __init__(self, labels: list[Hashable]) -> None:
        if len(set(labels)) < len(labels):
            raise ValueError("two predictors have the same label")
        # The engine knows a column of ids by its name, so names that can pass unchanged do.
        self.names = [
            label if isinstance(label, str) and _PLAIN.fullmatch(label) else f"[{k}]"
            for k, label in enumerate(labels)
        ]
        self.label_of = dict(zip(self.names, labels, strict=True))
        self.name_of = dict(zip(labels, self.names, strict=True))

    def name(self, label: Hashable) -> str:
        if self.names and label not in self.name_of:
            raise ValueError(f"the data have no column {label!r}")
        return self.name_of.get(label, str(label))

    def listed(self, labels: Any) -> str | None:
        if labels is None:
            return None
        is_one = isinstance(labels, str) or not isinstance(labels, Iterable)
        return ",".join(map(self.name, [labels] if is_one else labels)) or None

    def label(self, name: str) -> Hashable:
        """A level of a column of words has the name column=level."""
        return self.label_of[name] if name in self.label_of else self.restored(name)

    def restored(self, text: str, escape: Callable[[str], str] = str) -> str:
        labels = self.label_of | ({_RESPONSE: "y"} if self.names else {})
        return re.sub(r"\[\w+\]", lambda name: escape(str(labels.get(name[0], name[0]))), text)


def _is_path(data: Any) -> bool:
    return isinstance(data, str | os.PathLike)


def _write_table(data: Any, y: Any, response: Any, file: Path) -> tuple[_Names, str]:
    """Returns the names, and the response's among them."""
    labels, rows = _tables.columns_of(data)
    names = _Names(labels)
    if y is None or isinstance(y, str):
        _tables.write(file, names.names, rows)
        named = response if y is None else y
        return names, "y" if named is None else names.name(named)
    if response is not None:
        raise ValueError("give the response as y or by its column, not both")
    if hasattr(y, "to_frame") and hasattr(data, "columns") and not y.index.equals(data.index):
        raise ValueError("the response and the predictors have different indexes")
    if not hasattr(y, "columns"):
        y = y.to_frame() if hasattr(y, "to_frame") else np.reshape(y, (len(y), -1))
    _, outcomes = _tables.columns_of(y)
    if len(outcomes) != len(rows) or any(len(outcome) != 1 for outcome in outcomes):
        raise ValueError(f"the response must have one value for each of the {len(rows)} rows")
    joined = [row + outcome for row, outcome in zip(rows, outcomes, strict=True)]
    _tables.write(file, [*names.names, _RESPONSE], joined)
    return names, _RESPONSE


def _write_scores(scores: Any, labels: list[Hashable], file: Path) -> _Names:
    if hasattr(scores, "columns"):
        headings, rows = _tables.columns_of(scores)
    else:
        headings, rows = ["z"], _tables.columns_of(np.reshape(np.asarray(scores), (-1, 1)))[1]
    if len(rows) != len(labels):
        raise ValueError(f"there are {len(rows)} scores for {len(labels)} rows of correlations")
    names = _Names(labels)
    named = [[name, *row] for name, row in zip(names.names, rows, strict=True)]
    _tables.write(file, ["predictor", *map(str, headings)], named)
    return names


def _summaries(scores: Any, correlations: Any, folder: Path) -> tuple[_Names, str, str]:
    """Returns the names, and the files of the scores and of the correlations."""
    if _is_path(scores) and _is_path(correlations):
        return _Names([]), _engine.path(scores), _engine.path(correlations)
    if _is_path(scores) or _is_path(correlations):
        raise ValueError("give the scores and the correlations both as files, or neither")
    if hasattr(scores, "columns") and scores.index.dtype.kind == "i":
        words = [c for c in scores if scores[c].dtype.kind == "O" and scores[c].is_unique]
        scores = scores.set_index(words[0]) if words else scores
    has_labels = hasattr(scores, "loc")
    labels = list(scores.index if has_labels else getattr(correlations, "columns", []))
    if hasattr(correlations, "loc"):
        if unknown := [label for label in labels if label not in correlations.columns]:
            raise ValueError(f"the correlations have no column {unknown[0]!r}")
        if set(correlations.index) != set(correlations.columns):
            correlations = correlations.set_axis(correlations.columns, axis=0)
        correlations = correlations.loc[labels, labels]
    np.save(folder / "correlations.npy", np.asarray(correlations, dtype=float))
    names = _write_scores(scores, labels or list(range(len(correlations))), folder / "scores.csv")
    return names, str(folder / "scores.csv"), str(folder / "correlations.npy")


def _weights(weights: Any, names: _Names, file: Path) -> str | None:
    if weights is None or _is_path(weights):
        return None if weights is None else _engine.path(weights)
    if hasattr(weights, "items"):
        lines = [f"{names.name(label)}={float(weight)!r}" for label, weight in weights.items()]
    else:
        lines = [repr(float(weight)) for weight in np.ravel(weights)]
    file.write_text("\n".join(lines), encoding="utf-8")
    return str(file)


def select(
    data: Any,
    y: Any = None,
    *,
    response: Hashable | None = None,
    columns: Any = None,
    exclude: Any = None,
    include: Any = None,
    correlations: Any = None,
    prior_weights: Any = None,
    draws: bool = False,
    report: bool = False,
    progress: bool = True,
    **options: Any,
) -> Selection:
    """Finds which predictors belong in a linear regression, under Zellner's g-prior.

    `data` is a DataFrame or a path that holds the `response`, or the predictors alone with `y`
    beside them. With `correlations` and `rows`, it is z-scores, or a DataFrame of `beta` and `se`.

    Other keywords mirror the command line's flags, as in `expected_size=5` and `seed=1`. Refused
    input raises ValueError, and each reason to distrust the run is a SojournWarning.
    """
    with _engine.call() as folder:
        if y is not None and (correlations is not None or _is_path(data)):
            raise ValueError("y goes with a DataFrame or an array of predictors; name the response")
        if correlations is not None:
            names, source, correlations = _summaries(data, correlations, folder)
        elif _is_path(data):
            names, source = _Names([]), _engine.path(data)
        else:
            source = str(folder / "data.csv")
            names, response = _write_table(data, y, response, Path(source))
        if isinstance(options.get("temper"), bool):
            options["temper"] = "on" if options["temper"] else "off"
        kept = _engine.lasting_folder(options.get("checkpoint") if draws else None) or folder
        own = {
            "json": True,
            "response": response,
            "columns": names.listed(columns),
            "exclude": names.listed(exclude),
            "include": names.listed(include),
            "correlations": correlations,
            "prior_weights": _weights(prior_weights, names, folder / "weights.txt"),
            "draws": kept / "draws.npy" if draws else None,
            "report": folder / "report.html" if report else None,
        }
        try:
            printed = _engine.run(
                ["select", source, *_engine.flags(options | own)], folder, progress
            )
        except ValueError as refusal:
            raise ValueError(names.restored(str(refusal))) from None
        found = _with_labels(json.loads(printed), names)
        page = _report.read(folder / "report.html", None) if report else None
        arrays = ("inclusion", "inclusion_mcse", "coefficients", "coefficients_sd", "sizes")
        lists = ("labels", "models", "groups", "sampler", "exact", "warnings", "notes", "findings")
        figures: dict[str, Any] = {key: np.array(found[key], dtype=float) for key in arrays}
        selection = Selection(
            **figures,
            **{key: found[key] for key in lists},
            draws=np.load(kept / "draws.npy") if draws else None,
            report=None if page is None else names.restored(page, html.escape),
            json=found,
        )
    _engine.warn_of(selection.warnings)
    return selection


def _with_labels(found: dict[str, Any], names: _Names) -> dict[str, Any]:
    found["labels"] = [names.label(name) for name in found["labels"]]
    found["model"] = names.restored(found["model"])
    for chosen in found["models"] + found["groups"]:
        chosen["predictors"] = [names.label(name) for name in chosen["predictors"]]
    for finding in found["findings"]:
        finding["text"] = names.restored(finding["text"])
    _report.findings(found, None, [], Calls())
    return found
