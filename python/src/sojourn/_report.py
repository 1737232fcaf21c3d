"""Puts the user's labels back into messages and reports, and shows a report in a notebook."""

import html
import re
from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import Any

from ._calls import Calls


def with_labels(message: str, labels: Sequence[Hashable]) -> str:
    """The engine knows variables by number, and quotes them so."""
    return re.sub(
        r"'(\d+)'",
        lambda number: repr(labels[int(number[1])]) if int(number[1]) < len(labels) else number[0],
        message,
    )


def findings(
    found: dict[str, Any], labels: Sequence[Hashable] | None, assumed: list[str], calls: Calls
) -> list[dict[str, Any]]:
    """Gives a result's findings the user's labels, and adds what Python knows of the model."""
    listed = [
        each if labels is None else each | {"text": with_labels(each["text"], labels)}
        for each in found["findings"]
    ]
    doubts = calls.doubts(**found["best"]) if "best" in found else []
    for code, texts in (
        ("assumption", assumed),
        ("not_traced", calls.notes),
        ("doubtful_input", doubts),
    ):
        listed += [
            {"code": code, "text": text, "warns": texts is doubts, "curable": False}
            for text in texts
        ]
    found["findings"] = listed
    found["warnings"] = [each["text"] for each in listed if each["warns"]]
    found["notes"] = [each["text"] for each in listed if not each["warns"]]
    return listed


def read(file: Path, labels: Sequence[Hashable] | None) -> str:
    page = file.read_text(encoding="utf-8")
    if labels is None:
        return page
    return re.sub(
        r"(?<=<tr><td>)(\d+)(?=</td>)|(?<=')(\d+)(?=')",
        lambda number: html.escape(str(labels[int(number[0])])),
        page,
    )


def framed(page: str | None) -> str | None:
    """In a frame of its own, so that the page's styles stay off the notebook."""
    if page is None:
        return None
    return f'<iframe sandbox width="100%" height="700" srcdoc="{html.escape(page)}"></iframe>'
