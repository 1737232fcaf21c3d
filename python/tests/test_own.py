import importlib.util
import itertools
import json
import math
import traceback
from pathlib import Path

import numpy as np
import pytest
from scipy.special import gammaln, logsumexp

import sojourn

pytestmark = pytest.mark.filterwarnings("error::sojourn.SojournWarning")
SHARED = Path(__file__).parents[3] / "shared" / "own" / "models.py"


def binomial(y):
    return -(gammaln(y + 1) + gammaln(21 - y)).sum()


def untraced(function):
    return lambda y: function(np.array(y.tolist(), int) + 0 * int(y.flat[0]))


def coupled(y):
    return -0.1 * (y**2).sum() + np.cos(y.sum()) + 0.2 * y[0, 0] * y[1, 1]


def by_enumeration(log_p, shape, low, high, allowed=lambda y: True):
    states = np.array(list(itertools.product(range(low, high + 1), repeat=math.prod(shape))))
    states = states[[allowed(y) for y in states]]
    logs = np.array([log_p(y.reshape(shape)) for y in states])
    return states, np.exp(logs - logsumexp(logs)), logsumexp(logs)


def assert_near(found, errors, truth):
    assert np.all(np.abs(found - truth) <= 5 * np.nan_to_num(errors) + 1e-9)


@pytest.mark.parametrize("sampler", ["auto", "gibbs", "metropolis", "scan", "point"])
def test_nothing_is_divided_by_a_factorial(sampler):
    result = sojourn.sample(sojourn.Model(binomial, 1, high=20), sampler=sampler, steps=30_000)
    assert result.exact == (sampler == "auto")
    assert_near(result.mean, result.mcse, 10)
    assert result.mcse[0] < 0.05


@pytest.mark.parametrize("wrap", [lambda function: function, untraced])
@pytest.mark.parametrize("options", [{}, {"temper": "on", "steps": 8000}])
def test_means_averages_log_z_and_draws_match_enumeration(wrap, options):
    states, weights, log_z = by_enumeration(coupled, (2, 2), -3, 2)
    model = sojourn.Model(wrap(coupled), (2, 2), low=-3, high=2)
    average = {"square": wrap(lambda y: y[0, 1] ** 2), "rows": wrap(lambda y: y.sum(1))}
    result = sojourn.sample(model, average=average, log_z=True, report=True, **options)
    assert model.compiled == (wrap is not untraced)
    assert sum(each["code"] == "not_traced" for each in result.findings) == 3 * (not model.compiled)
    assert_near(result.mean, result.mcse, weights @ states)
    assert_near(result.log_z, result.log_z_mcse, log_z)
    square, rows = result.averages["square"], result.averages["rows"]
    assert_near(square.mean, square.mcse, weights @ states[:, 1] ** 2)
    assert_near(rows.mean, rows.mcse, (weights @ states).reshape(2, 2).sum(1))
    assert (result.draws.min(), result.draws.max()) == (-3, 2)
    assert result.to_arviz().posterior["x"].shape == result.draws.shape
    assert "rows[1]" in result.report


def test_clamps_equalities_and_minimize_match_enumeration():
    def allowed(y):
        return y @ [1, 2, 0, -1] == 3 and y[2] == -1

    states, weights, _ = by_enumeration(coupled, (2, 2), -4, 4, allowed)
    model = sojourn.Model(coupled, (2, 2), -4, 4, equalities=([[1, 2, 0, -1]], [3]))
    result = sojourn.sample(model, clamp={(1, 0): -1}, sampler="metropolis", steps=20_000)
    assert_near(result.mean, result.mcse, weights @ states)
    assert all(map(allowed, result.draws.reshape(-1, 4)))
    assert list(sojourn.minimize(model, clamp={2: -1}).state) == list(states[weights.argmax()])


def test_an_average_serves_other_models_and_comes_under_the_verdict():
    result = sojourn.sample("poisson", rate=3, size=2, average={"product": np.prod})
    assert_near(result.averages["product"].mean, result.averages["product"].mcse, 9)
    # Each spin flips freely in pairs, and the sign of their product never changes.
    model = sojourn.Model(
        lambda y: 30.0 * (2 * y[:3] - 1).prod() * (2 * y[3:] - 1).prod(),
        6,
        moves=[
            [1, 1, 0, 0, 0, 0],
            [1, -1, 0, 0, 0, 0],
            [0, 1, 1, 0, 0, 0],
            [0, 1, -1, 0, 0, 0],
            [0, 0, 0, 1, 1, 0],
            [0, 0, 0, 1, -1, 0],
            [0, 0, 0, 0, 1, 1],
            [0, 0, 0, 0, 1, -1],
        ],
    )
    with pytest.warns(sojourn.SojournWarning, match="the average sign"):
        sojourn.sample(
            model,
            sampler="gibbs",
            chains=16,
            steps=3000,
            average={"sign": lambda y: (2 * y[:3] - 1).prod()},
        )


def test_a_saved_model_is_data_that_gives_the_same_run(tmp_path):
    model = sojourn.Model(coupled, (2, 2), low=[[-3, 0], [1, -9]], high=[[4, None], [2, 3]])
    model.save(tmp_path / "model.json")
    assert json.loads((tmp_path / "model.json").read_text())["format_version"] == 1
    runs = [sojourn.sample(each, steps=5000) for each in (model, tmp_path / "model.json")]
    assert list(runs[0].mean) == list(runs[1].mean)


def test_a_run_sees_data_that_changed_since_the_model_was_made():
    field = np.zeros(2)
    model = sojourn.Model(lambda y: field @ y, 2)
    assert model.compiled
    field[0] = math.log(3)
    assert sojourn.sample(model).mean == pytest.approx([0.75, 0.5])


def test_an_exception_reaches_the_user_with_its_own_traceback():
    def fails_at_three(y):
        if y[0] == 3:
            raise KeyError("mine")
        return -0.1 * y[0]

    for high in (5, None):
        with pytest.raises(KeyError, match="mine") as raised:
            sojourn.sample(sojourn.Model(fails_at_three, 1, high=high))
        assert traceback.extract_tb(raised.value.__traceback__)[-1].name == "fails_at_three"
    with pytest.raises(IndexError):
        sojourn.sample(sojourn.Model(lambda y: np.take(np.zeros(3), y).sum(), 2, high=3))
    with pytest.raises(RuntimeError, match="cannot itself call Sojourn"):
        sojourn.sample(sojourn.Model(lambda y: int(y[0]) * sojourn.sample("sk", size=2).energy, 1))
    assert sojourn.sample("sk", size=3).exact


def test_ctrl_c_in_a_function_stops_only_that_call():
    calls = itertools.count()

    def interrupted(y):
        if next(calls) == 3000:
            raise KeyboardInterrupt
        return -0.01 * float(y.sum())

    with pytest.raises(KeyboardInterrupt):
        sojourn.sample(sojourn.Model(interrupted, 5, high=None))
    assert sojourn.sample(sojourn.Model(untraced(binomial), 1, high=20)).mean == pytest.approx([10])


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"log_p": lambda y: (y * np.log(y)).sum()}, r"NaN at the state \[\d, \d\]"),
        ({"log_p": untraced(lambda y: np.log(y[0] - 1.5))}, r"NaN at the state \[[01], \d\]"),
        ({"log_p": lambda y: np.log(y.sum() > 9)}, "no state is allowed|no state has"),
        ({"log_p": lambda y: 1.0 * y}, "one number"),
        ({"log_p": lambda y: 0.1 * y.sum(), "high": None}, "no finite sum"),
        ({"equalities": ([[2, 4]], [3])}, "no state is allowed"),
        ({"equalities": ([[1, 0.5]], [3])}, "whole numbers"),
        ({"equalities": ([[1, 1, 1]], [3])}, "a column for each"),
        ({"equalities": ([[1, 1]], [3]), "moves": [[1, 1]]}, "does not keep equality 0"),
        ({"equalities": ([[1, 1]], [3]), "start": [1, 1]}, "start does not keep"),
        ({"log_p": lambda y: np.log(y[0]), "start": [0, 1]}, "start is not allowed"),
        ({"start": [0, 4]}, "outside its bounds"),
        ({"low": [0, 5]}, "no state is allowed"),
        ({"low": None}, "needs a lower bound"),
        ({"high": 2.5}, "whole numbers"),
        ({"shape": 0}, "1 to"),
    ],
)
def test_bad_input_gets_a_message_that_names_the_cause(keywords, message):
    with pytest.raises(ValueError, match=message):
        sojourn.sample(sojourn.Model(**{"log_p": np.sum, "shape": 2, "high": 3} | keywords))


ANSWERS = {
    "ring": [0.72222],
    "two_rates": [31],
    "table": [40.135, 39.223],
    "matching": [0.0500, 0.1621, 0.1312, 0.0076],
    "committee": [0.2402, 0.3213, 0.2517, 0.3155],
    "ducks": [],
}


@pytest.mark.skipif(not SHARED.exists(), reason="../shared is absent")
@pytest.mark.parametrize("name", ANSWERS)
def test_the_shared_models_are_right_with_no_warning(name):
    spec = importlib.util.spec_from_file_location("shared_models", SHARED)
    models = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(models)
    model = sojourn.Model(**getattr(models, name)())
    result = sojourn.sample(model, average={"total": np.sum}, draws=False)
    assert model.compiled == (name not in ("two_rates", "committee"))
    shown = len(ANSWERS[name])
    assert_near(result.mean[:shown], result.mcse[:shown] + 2e-5, ANSWERS[name])
    if name == "ducks":
        assert_near(result.averages["total"].mean, result.averages["total"].mcse, 79.154)
    if name == "ring":
        assert result.exact
        assert result.log_z == pytest.approx(60.43953, abs=1e-5)


def test_a_tie_is_decided_as_the_function_itself_decides_it():
    seen = np.array([[1, 1, 1], [0, 0, 1], [2, 1, 2]])
    expected = np.outer(seen.sum(1), seen.sum(0)) / seen.sum()
    margins = np.vstack([np.kron(np.eye(3), np.ones(3)), np.kron(np.ones(3), np.eye(3))])
    model = sojourn.Model(
        lambda y: -gammaln(y + 1).sum(),
        (3, 3),
        high=None,
        equalities=(margins, margins @ seen.ravel()),
    )

    def as_extreme(y):
        return ((y - expected) ** 2 / expected).sum() >= ((seen - expected) ** 2 / expected).sum()

    for draws in (True, False):
        result = sojourn.sample(model, average={"p": as_extreme}, draws=draws, steps=3000)
        assert result.averages["p"].mean == 1
    sizes = np.array([0.1, 0.2, 0.3, 0.4, 0.1, 0.2, 0.7, 0.6, 0.3, 0.1])

    def fits(y):
        return np.where(np.cumsum(sizes * y)[-1] <= 1, 0, -np.inf)

    assert sojourn.sample(sojourn.Model(fits, 10)).log_z == pytest.approx(
        by_enumeration(fits, (10,), 0, 1)[2]
    )


def test_a_mode_that_no_corner_leads_to_is_found():
    means = np.array([[10] * 6, [2, 40] * 3])
    model = sojourn.Model(
        lambda y: logsumexp(np.log(means) @ y - means.sum(1)) - gammaln(y + 1).sum(), 6, high=None
    )
    with pytest.warns(sojourn.SojournWarning) as said:
        sojourn.sample(model, sampler="metropolis", steps=3000)
    assert any("disagree" in str(each.message) for each in said)
    assert sojourn.minimize(model, steps=200).state[1] > 35


@pytest.mark.parametrize("penalty", [lambda y: 1e20 * (1 - y[0]), lambda y: 1e20 * (y[0] == y[1])])
def test_a_huge_penalty_rounds_no_other_term_away(penalty):
    def log_p(y):
        return y @ [0.5, -1, 2, 0.3] - penalty(y)

    states, weights, log_z = by_enumeration(log_p, (4,), 0, 1)
    model = sojourn.Model(log_p, 4)
    assert sojourn.sample(model).log_z == pytest.approx(log_z)
    assert list(sojourn.minimize(model).state) == list(states[weights.argmax()])


def test_an_average_may_fail_where_no_draw_falls_and_a_loop_of_lookups_stays_small():
    model = sojourn.Model(lambda y: (y * np.log(100) - gammaln(y + 1)).sum(), 1, high=None)
    found = sojourn.sample(model, average={"log": lambda y: math.log(y[0])}, steps=5000)
    assert found.averages["log"].mean == pytest.approx(math.log(100) - 1 / 200, abs=0.02)
    table = np.ones((2000, 10))
    assert sojourn.Model(lambda y: sum(table[i, y[i]] for i in range(2000)), 2000, high=9).compiled
