"""The annealer's keywords mean what they do in dwave-samplers."""

import itertools
import unittest

import dimod
import dimod.testing
import numpy as np
import pytest

from sojourn.dimod import SojournAnnealer

BQM = dimod.generators.uniform(10, "SPIN", low=-1, high=1, seed=1)
LOWEST = dimod.ExactSolver().sample(BQM).first
FREE_SPINS = dimod.BQM.from_ising(dict.fromkeys(range(2000), 1.0), {})


@dimod.testing.load_sampler_bqm_tests(SojournAnnealer)
class TestConformance(unittest.TestCase):
    def test_api(self):
        dimod.testing.assert_sampler_api(SojournAnnealer())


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
    assert len(annealer.sample(BQM, num_reads=500, interrupt_function=lambda: True)) == 1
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


def listed(model, betas, **options):
    return SojournAnnealer().sample(
        model, beta_schedule_type="custom", beta_schedule=betas, seed=1, **options
    )


def share_up_after(betas, rule, visits):
    """The chance that a spin in a field of 1, which starts up, is up after these sweeps."""
    up = 1.0
    for beta in betas:
        rise = np.exp(-2 * beta)
        rise, fall = (rise / (1 + rise), 1 / (1 + rise)) if rule == "Gibbs" else (rise, 1)
        settled = rise / (rise + fall)
        up = settled + (up - settled) * visits(1 - rise - fall)
    return up


@pytest.mark.parametrize("rule", ["Metropolis", "Gibbs"])
@pytest.mark.parametrize("shuffled", [False, True])
@pytest.mark.parametrize("betas", [[2, 0.3], [0.1] * 1999 + [10], [5] * 1998 + [0.2, 0.5]])
def test_every_listed_beta_gets_its_sweep_under_each_rule(rule, shuffled, betas):
    size = 2000 if len(betas) < 100 else 500
    model = dimod.BQM.from_ising(dict.fromkeys(range(size), 1.0), {})
    reads = listed(
        model,
        betas,
        initial_states=(np.ones((4, size), np.int8), range(size)),
        proposal_acceptance_criteria=rule,
        randomize_order=shuffled,
    )
    # In random order, the number of a spin's visits in one sweep is binomial.
    visits = (lambda kept: (1 - (1 - kept) / size) ** size) if shuffled else (lambda kept: kept)
    up = share_up_after(betas, rule, visits)
    error = np.sqrt(up * (1 - up) / reads.record.sample.size)
    assert (reads.record.sample == 1).mean() == pytest.approx(up, abs=4 * error + 1e-9)


def test_an_infinite_beta_only_descends():
    starts = dimod.RandomSampler().sample(BQM, num_reads=30, seed=2)
    once = listed(BQM, [np.inf], initial_states=starts)
    assert (once.record.energy <= starts.record.energy).all()
    for state in listed(BQM, [np.inf] * 30, initial_states=starts).samples():
        flips = [dict(state) | {name: -state[name]} for name in state]
        assert BQM.energies(flips).min() >= BQM.energy(state)


def test_a_linear_schedule_is_linear_over_the_range_that_it_reports():
    linear = SojournAnnealer().sample(
        BQM, num_reads=50, num_sweeps=9, beta_schedule_type="linear", seed=1
    )
    same = listed(BQM, np.linspace(*linear.info["beta_range"], 9), num_reads=50)
    assert np.array_equal(linear.record.sample, same.record.sample)


@pytest.mark.parametrize("rule", ["Metropolis", "Gibbs"])
def test_an_interrupt_function_is_asked_after_each_read_and_changes_no_read(rule):
    def reads(seed, **more):
        return (
            SojournAnnealer()
            .sample(
                FREE_SPINS, (0.1, 0.2), 200, 2, seed=seed, proposal_acceptance_criteria=rule, **more
            )
            .record.sample
        )

    asked = itertools.count(1)
    stopped = reads(0, interrupt_function=lambda: next(asked) == 150)
    assert np.array_equal(stopped, reads(0)[:150])
    other = reads(64, interrupt_function=lambda: False)
    assert len({row.tobytes() for row in [*stopped, *other]}) == 350


def test_polynomials_are_annealed_through_dimods_composites():
    terms = {("a", "b", (0, 1)): 20, ("a",): -5, ("b", "c"): 10, (): 3}
    polynomial = dimod.BinaryPolynomial(terms, "SPIN")
    reads = dimod.PolyScaleComposite(SojournAnnealer()).sample_poly(
        polynomial, num_reads=40, num_sweeps=50, seed=1
    )
    assert (len(reads), reads.first.energy) == (40, pytest.approx(-32))
    assert reads.record.energy == pytest.approx(polynomial.energies(reads))
    assert SojournAnnealer().sample_hubo({(0, 1, 2): -1}, num_sweeps=20).first.energy == -1


def test_sweeps_for_each_beta_count_without_a_range():
    options = {"num_reads": 20, "num_sweeps": 4, "num_sweeps_per_beta": 2, "seed": 1}
    found = SojournAnnealer().sample(BQM, **options)
    given = SojournAnnealer().sample(BQM, beta_range=found.info["beta_range"], **options)
    assert np.array_equal(found.record, given.record)


def test_a_polynomials_unknown_keywords_are_ignored_with_a_warning():
    polynomial = dimod.BinaryPolynomial({(0, 1, 2): -1, (0,): 2}, "SPIN")
    with pytest.warns(dimod.exceptions.SamplerUnknownArgWarning, match="foo"):
        assert SojournAnnealer().sample_poly(polynomial, foo=1).first.energy == -3
    assert SojournAnnealer().sample_poly(polynomial, clamp={0: 1}).first.energy == 1
