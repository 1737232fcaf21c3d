"""Every name and keyword that a release offered is still there."""

import inspect
import pydoc
from pathlib import Path

import dimod
import pytest

from sojourn.dimod import SojournSampler

RELEASED = Path(__file__).parents[2] / "tests/src/test/resources/released/python.txt"


def offered(holder):
    if holder == "parameters":
        return SojournSampler().parameters
    if holder == "info":
        return SojournSampler().sample(dimod.BQM({"a": 1}, {}, 0, "SPIN")).info
    found = pydoc.locate(holder)
    if inspect.isfunction(found):
        return inspect.signature(found).parameters
    return [*dir(found), *getattr(found, "__annotations__", ())]


LINES = [line for line in RELEASED.read_text().splitlines() if not line.startswith("#")]


@pytest.mark.parametrize("line", LINES)
def test_released_names_stand(line):
    _, holder, *names = line.split()
    assert set(names) <= set(offered(holder))
