import unittest

import dimod
import dimod.testing
import numpy as np
import pytest

import sojourn
from sojourn.dimod import SojournAnnealer

BQM = dimod.generators.uniform(10, "SPIN", low=-1, high=1, seed=1)
LOWEST = dimod.ExactSolver().sample(BQM).first


@dimod.testing.load_sampler_bqm_tests(SojournAnnealer)
class TestConformance(unittest.TestCase):
    def test_api(self):
        dimod.testing.assert_sampler_api(SojournAnnealer())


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


def test_an_annealers_keywords_keep_their_meaning():
    annealer = SojournAnnealer()
    reads = annealer.sample(BQM, num_reads=70, num_sweeps=200, seed=3)
    assert (len(reads), reads.first.energy) == (70, pytest.approx(LOWEST.energy))
    assert np.array_equal(reads.record, annealer.sample(BQM, None, 70, 200, seed=3).record)
    starts = dimod.RandomSampler().sample(BQM, num_reads=3)
    unmoved = annealer.sample(BQM, initial_states=starts, num_sweeps=0)
    assert unmoved.record.energy == pytest.approx(starts.record.energy)
    kept = annealer.sample(
        BQM, initial_states=[LOWEST.sample] * 2, beta_range=(99, 99), num_sweeps=1
    )
    assert kept.record.energy == pytest.approx([LOWEST.energy] * 2)
    assert len(annealer.sample(BQM, num_reads=500, interrupt_function=lambda: True)) == 64
    with pytest.raises(ValueError, match="beta_range"):
        annealer.sample(BQM, beta_range=(0, 1))


def test_a_range_that_ends_warm_leaves_the_reads_at_that_temperature():
    energies = dimod.ExactSolver().sample(BQM).record.energy
    weights = np.exp(-0.3 * energies) / np.exp(-0.3 * energies).sum()
    reads = SojournAnnealer().sample(
        BQM, num_reads=2000, num_sweeps=50, beta_range=(0.3, 0.3), seed=1
    )
    error = reads.record.energy.std() / np.sqrt(2000)
    assert reads.record.energy.mean() == pytest.approx(weights @ energies, abs=4 * error)


def test_observables_come_by_name():
    result = sojourn.sample(BQM, observe=["magnetisation", {"first": {0: 2}}], seed=1)
    first = result.observables["first"]
    assert first.mean == pytest.approx(2 * result.mean[result.labels.index(0)], abs=4 * first.mcse)
    assert result.observables["binder"].mcse > 0
