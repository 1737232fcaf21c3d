"""Writes a DataFrame or an array as a table that the engine reads."""

import csv
from collections.abc import Hashable
from pathlib import Path
from typing import Any

import numpy as np


def columns_of(data: Any) -> tuple[list[Hashable], list[list[Any]]]:
    """Returns the labels and the rows."""
    if hasattr(data, "columns"):
        rows = data.astype(object).where(data.notna(), "NA").to_numpy()
        return list(data.columns), rows.tolist()
    rows = np.where(getattr(data, "mask", False), np.nan, np.asarray(data, dtype=float))
    if rows.ndim != 2:
        raise ValueError("the data must have a row for each observation, and columns")
    return list(range(rows.shape[1])), rows.tolist()


def write(file: Path, names: list[str], rows: list[list[Any]]) -> None:
    with file.open("w", newline="", encoding="utf-8") as out:
        # Quotes keep a word's tabs and semicolons from being taken for the separator.
        writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(names)
        writer.writerows(rows)
