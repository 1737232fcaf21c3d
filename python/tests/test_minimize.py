import dimod
import numpy as np
import pytest

import sojourn
from sojourn.dimod import SojournAnnealer

BQM = dimod.generators.uniform(10, "SPIN", low=-1, high=1, seed=1)
LOWEST = dimod.ExactSolver().sample(BQM).first


def test_the_lowest_states_are_those_of_enumeration():
    found = sojourn.minimize(BQM, keep=3, start=dict.fromkeys(BQM.variables, 1))
    assert found.exact
    assert dict(zip(found.labels, found.state, strict=True)) == LOWEST.sample
    assert found.energies == pytest.approx(
        sorted(dimod.ExactSolver().sample(BQM).record.energy)[:3]
    )


def test_a_polynomial_or_its_dict_is_a_model():
    terms = {("a", "b", (0, 1)): 2, ("a",): -0.5, ("b", "c"): 1, (): 3}
    polynomial = dimod.BinaryPolynomial(terms, "SPIN")
    energies = dimod.ExactPolySolver().sample_poly(polynomial).record.energy
    assert sojourn.minimize(terms, vartype="spin").energy == energies.min()
    assert SojournAnnealer().sample_poly(polynomial).first.energy == energies.min()
    assert sojourn.sample(polynomial).log_z == pytest.approx(np.log(np.exp(-energies).sum()))


def test_observables_come_by_name():
    result = sojourn.sample(BQM, observe=["magnetisation", {"first": {0: 2}}], seed=1)
    first = result.observables["first"]
    assert first.mean == pytest.approx(2 * result.mean[result.labels.index(0)], abs=4 * first.mcse)
    assert result.observables["binder"].mcse > 0
