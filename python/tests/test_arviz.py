"""These run under ArviZ 0.x and 1.x, and need nothing else."""

import arviz
import numpy as np
import pytest

import sojourn


@pytest.mark.parametrize("labels", [[0, 1], ["a", "b"], [("a", 1), 7], [(0, 0), (0, 1)]])
def test_arviz_summarises_and_selects_by_label(labels):
    result = sojourn.sample({(labels[0],): 1, tuple(labels): -2})
    data = result.to_arviz()
    dimension = "variable" if arviz.__version__.startswith("0.") else "name"
    assert list(data.posterior[dimension].values) == labels
    means = arviz.summary(data)["mean"].astype(float)
    assert means.tolist() == pytest.approx(result.mean, abs=4 * 0.5 / np.sqrt(4000) + 0.005)


def test_arviz_agrees_on_the_same_draws():
    result = sojourn.sample("sk", size=12, beta=1.5, sampler="gibbs", steps=20000, draw_count=20000)
    data = result.to_arviz()
    assert arviz.ess(data, method="mean")["x"].values == pytest.approx(result.ess, rel=0.2)
    assert arviz.rhat(data, method="split")["x"].values == pytest.approx(result.rhat, abs=1e-3)


def test_arviz_sees_stuck_walkers_once_each_is_a_chain():
    with pytest.warns(sojourn.SojournWarning):
        result = sojourn.sample("sk", size=30, beta=8, sampler="gibbs", walkers=16, steps=1000)
    data = result.to_arviz(by_walker=True)
    assert data.posterior["x"].shape == (64, 62, 30)
    assert np.nanmedian(arviz.rhat(data, method="split")["x"].values) > 2
