import json
import unittest

import dimod
import dimod.testing
import numpy as np
import pytest
from scipy import stats

from sojourn import SojournWarning
from sojourn.dimod import SojournSampler


@dimod.testing.load_sampler_bqm_tests(SojournSampler)
class TestConformance(unittest.TestCase):
    def test_api(self):
        dimod.testing.assert_sampler_api(SojournSampler())


def chance(sampleset, bqm, beta):
    """Pearson's test of the draws against the Boltzmann weights, with rare states pooled."""
    exact = dimod.ExactSolver().sample(bqm)
    weights = np.exp(-beta * exact.record.energy)
    expected = len(sampleset) * weights / weights.sum()
    places = 2 ** np.arange(bqm.num_variables)
    codes = [(each.record.sample > 0) @ places for each in (sampleset, exact)]
    seen = np.bincount(codes[0], minlength=len(exact))[codes[1]]
    common = expected > 10
    pooled = [np.append(each[common], each[~common].sum()) for each in (seen, expected)]
    return stats.chisquare(*pooled).pvalue


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
@pytest.mark.parametrize("options", [{}, {"walkers": 16}])
def test_draws_follow_the_boltzmann_weights_and_not_those_of_a_warmer_beta(vartype, options):
    bqm = dimod.generators.uniform(10, vartype, low=-1, high=1, seed=1)
    draws = SojournSampler().sample(bqm, beta=1.2, num_reads=100_000, seed=1, **options)
    assert len(draws) == 100_000
    assert draws.info["warnings"] == []
    assert chance(draws, bqm, 1.2) > 1e-4
    assert chance(draws, bqm, 1.1) < 1e-4


def test_an_annealers_script_runs_and_gets_log_z():
    bqm = dimod.generators.uniform(6, "SPIN", seed=2)
    with pytest.warns(dimod.exceptions.SamplerUnknownArgWarning):
        draws = SojournSampler().sample(bqm, num_reads=7, num_sweeps=100, beta_range=(0.1, 2))
    assert len(draws) == 7
    energies = dimod.ExactSolver().sample(bqm).record.energy
    assert draws.info["log_z"] == pytest.approx(np.log(np.exp(-2 * energies).sum()))
    assert len(SojournSampler().sample(bqm, num_reads=500, sampler="gibbs", steps=100)) == 500


def test_a_run_that_must_be_longer_gives_only_its_final_warnings():
    bqm = dimod.generators.uniform(6, "SPIN", seed=2)
    with pytest.warns(SojournWarning) as caught:
        draws = SojournSampler().sample(bqm, num_reads=200, sampler="gibbs", steps=30, seed=1)
    assert len(draws) == 200
    assert [str(warning.message) for warning in caught] == draws.info["warnings"]


def test_tuple_labels_serialise_and_an_empty_model_has_the_same_info():
    bqm = dimod.BQM({(0, 1): 1}, {((0, 1), "b"): -1}, 0, "SPIN")
    draws = SojournSampler().sample(bqm, num_reads=None)
    assert len(draws) == 1
    assert draws.info["best"] == {(0, 1): -1, "b": -1}
    restored = dimod.SampleSet.from_serializable(json.loads(json.dumps(draws.to_serializable())))
    assert restored.first == draws.first
    assert SojournSampler().sample(dimod.BQM("SPIN")).info.keys() == draws.info.keys()


def test_reads_from_a_slow_chain_are_nearly_independent():
    bqm = dimod.BQM(np.triu(np.full((30, 30), -0.035), 1), "SPIN")
    options = {"sampler": "gibbs", "chains": 1, "seed": 1}
    total = SojournSampler().sample(bqm, num_reads=2000, **options).record.sample.sum(axis=1)
    assert abs(np.corrcoef(total[1:], total[:-1])[0, 1]) < 0.02 + 4 / np.sqrt(2000)
