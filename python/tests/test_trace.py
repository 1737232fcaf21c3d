"""A traced function must agree with itself, in Python's reading of its graph and in Java's."""

import functools
import json

import numpy as np
import pytest
from scipy import sparse, special
from scipy.special import logsumexp

import sojourn
from sojourn._trace import trace

RANDOM = np.random.default_rng(1)
W = RANDOM.normal(size=(5, 6))
V = RANDOM.normal(size=6)
TABLE = RANDOM.normal(size=(7, 7, 2))
SPARSE = sparse.csr_array(W * (W > 0))
EDGES = np.array([[0, 1], [1, 4], [5, 2]])


class Holder:
    table = V

    def log_p(self, y):
        return self.table[y].sum() + self.more(y)

    def more(self, y):
        return np.take(self.table, -y).max()


def in_a_loop(y):
    total = 0
    earlier = total
    for k, value in enumerate(y):
        total += V[k] * value**2 - abs(value - y[k - 1])
    return total + earlier


def in_place(y):
    x = y.astype(float)
    view = x[1:]
    view += 2
    x[0] = x[3] * 2
    x[x > 3] = -1
    more = np.zeros_like(x)
    more[::2] = x[:3]
    odds = np.ones(6)
    odds *= x
    return x @ V + (more * odds).sum()


TRACED = [
    lambda y: (
        (y / 3 + y // 2 - y % 3 + (-y) % 4 + y // (y - 1) + y**2 + 2.0**y + np.fmod(y, 2)) @ V
    ),
    lambda y: (y > 0) @ V + ((y <= 1) & (y != -1) | (y == 3) ^ (y >= 2)) @ W[0] + ~(y < 0) @ W[1],
    lambda y: ((y > 0) + (y < 2)) @ V + ((y > 0) * (y < 2)).sum() + ((y & 3) | 4 ^ y) @ V + ~y @ V,
    lambda y: np.where(y > 0, np.log(y), -np.inf).max() + np.where(V > 0, y, 2 * y) @ V,
    lambda y: np.tanh(W @ y).sum() + np.sin(y @ W.T).sum() + W.dot(y)[0] + np.dot(y, V),
    lambda y: (
        np.cos(SPARSE @ y).sum() + (y[:5] @ SPARSE) @ V + SPARSE.dot(y)[1] + (SPARSE.T @ y[1:])[2]
    ),
    lambda y: (sparse.csr_matrix(SPARSE) @ y.reshape(6, 1)).sum() + (SPARSE @ np.outer(y, y))[1, 2],
    lambda y: (
        y @ W.T @ W @ y + np.inner(y, y) + np.vdot(V, y) + (y.reshape(2, 3) @ y.reshape(3, 2))[1, 0]
    ),
    lambda y: (
        np.einsum("i,ji,j->", y, W, y[1:])
        + np.einsum("ii", np.outer(y, V))
        + np.trace(np.outer(V, y))
    ),
    lambda y: np.tensordot(y.reshape(3, 2), TABLE[:3], ([0, 1], [0, 2]))[3] + (TABLE @ y[:2])[1, 2],
    lambda y: y[V > 0].sum() + y[EDGES].prod(1).sum() + y[::-1] @ V + y[None, 2:4].T[1, 0] + y[-1],
    lambda y: y[y > 0].sum() + V[y == 1].sum() + (V[y < 2] * y[y < 2]).sum() + y[y > 1].size,
    lambda y: np.exp(W.T[y > 0].sum(0)).sum() + np.log(y[y > 0]).sum() + y[y < 3].max(initial=-9),
    lambda y: V[y >= 0] @ y[y >= 0] + y[y != 0].prod() + (y[y > 0] > 1).all() + y[y > -9].mean(),
    lambda y: np.take(V, y).sum() + V.take(y[0]) + V[y] @ V + np.take(W, y, axis=1)[2, 3],
    lambda y: np.take(V, 3 * y, mode="wrap") @ V + np.take(V, 3 * y, mode="clip") @ V,
    lambda y: (
        TABLE[y[:-1], y[1:], 1].sum()
        + TABLE[np.arange(6), y][:, 0] @ V
        + TABLE[..., y[0] % 2][1, 2]
    ),
    lambda y: (
        TABLE[y[:2], :, y[2:4] % 2][1, 3] + np.log(TABLE**2)[y[0], y[1]].sum() + TABLE[y][2, 1, 0]
    ),
    lambda y: (
        y[y] @ V + (y * V)[y[0]] + y.reshape(2, 3)[y[:2] % 2, y[2:4] % 3].sum() + np.take(y, y[1])
    ),
    lambda y: np.take_along_axis(y.reshape(2, 3), y[:2, None] % 3, 1)[1, 0],
    lambda y: (
        np.cos(y.reshape(2, 3).sum(0)).sum() + y.reshape(3, 2).sum(axis=-1, keepdims=True)[1, 0]
    ),
    lambda y: (
        y.mean()
        + y.var(ddof=1)
        + np.std(y)
        + np.ptp(y)
        + y.reshape(2, 3).min(1) @ V[:2]
        + np.prod(y)
    ),
    lambda y: (
        np.any(y > 2) + 2.0 * (y > -2).all() + np.count_nonzero(y) + np.average(y, weights=V**2)
    ),
    lambda y: np.cumsum(y) @ V + np.cos(y.reshape(2, 3).cumsum(1)).sum() + np.cumprod(y[:5]).sum(),
    lambda y: np.diff(y) @ V[1:] + np.diff(y, 2, prepend=0).max() + np.maximum.accumulate(y) @ V,
    lambda y: (
        np.roll(y, 1) @ V
        + np.flip(y.reshape(2, 3), 1).ravel() @ V
        + np.tile(y, 2)[7]
        + y.repeat(2)[3]
    ),
    lambda y: (
        np.concatenate([[1.5], y[1:]]) @ V
        + np.stack([y, V], 1)[2].prod()
        + np.append(y, 2)[-2:].prod()
    ),
    lambda y: (
        np.triu(np.outer(y, y), 1).sum()
        + np.pad(y, 1, constant_values=2)[:6] @ V
        + np.diag(y)[2] @ V
    ),
    lambda y: (
        np.array([y[0], 2, y[1] * y[2]]) @ V[:3]
        + np.asarray(y, dtype=float)[0]
        + sum(y)
        + np.sum(y)
    ),
    lambda y: (
        np.clip(y, 0, 2) @ V + np.round(y / 3, 1) @ V + (y / 2).astype(int) @ V + np.sign(y) @ V
    ),
    lambda y: (
        np.bincount(y % 3, minlength=3) @ V[:3]
        + np.bincount(EDGES.ravel(), y)[1]
        + np.isin(y, [1, 3]) @ V
    ),
    lambda y: (
        np.linalg.norm(y)
        + np.linalg.norm(y, 1)
        + np.subtract.outer(y, V).max()
        + np.hypot(y, V).sum()
    ),
    lambda y: (
        logsumexp(W @ y)
        + special.log_softmax(y)[0]
        + special.softmax(y.reshape(2, 3), axis=1)[0, 1]
    ),
    lambda y: (
        special.comb(5, y) @ V
        + special.factorial(y) @ V
        + special.binom(y + 30.5, y + 22) @ V / 1e6
    ),
    lambda y: (
        special.betaln(y + 3, 2.5) @ V
        + special.xlogy(y + 2, y + 2) @ V
        + special.xlog1py(y, V**2).sum()
    ),
    lambda y: special.entr(y + 2) @ V + special.rel_entr(y + 2, 3).sum() + special.ndtr(y) @ V,
    lambda y: (
        np.logaddexp.reduce(y * V)
        + np.select([y < 0, y > 1], [V, y], 3).sum()
        + np.floor(y * V).sum()
    ),
    *(
        lambda y, function=function: function(y * 0.37 + 0.05) @ V
        for function in (
            *(
                np.exp,
                np.expm1,
                np.exp2,
                np.cbrt,
                np.tan,
                np.arctan,
                np.sinh,
                np.cosh,
                np.ceil,
                np.rint,
            ),
            *(special.gamma, special.gammaln, special.digamma, special.erf, special.erfc),
            *(special.expit, special.log_expit, special.log_ndtr),
        )
    ),
    *(
        lambda y, function=function: function(y / 7 + 0.4) @ V
        for function in (np.sqrt, np.log2, np.log10, np.log1p, np.arcsin, np.arccos, special.logit)
    ),
    Holder().log_p,
    functools.partial(lambda table, y: table[y].sum(), V),
    in_a_loop,
    in_place,
]
STATES = list(RANDOM.integers(-2, 4, (60, 6)))


@pytest.mark.parametrize("function", TRACED, ids=range(len(TRACED)))
def test_a_graph_gives_the_functions_values_in_python_and_in_java(function, tmp_path):
    found = trace(function, STATES, False)
    assert found.obstacle == ""
    # Java refuses a file unless its formula meets every check.
    file = tmp_path / "model.json"
    sojourn.Model(function, 6, low=-2, high=3).save(file)
    saved = json.loads(file.read_text())
    with np.errstate(all="ignore"):
        values = [float(function(state.copy())) for state in STATES]
    saved["checks"] = [
        {"state": state.tolist(), "values": [value], "tolerance": 1e-11 * (1 + abs(value))}
        for state, value in zip(STATES, values, strict=True)
        if np.isfinite(value)
    ]
    file.write_text(json.dumps(saved))
    state = saved["checks"][0]["state"]
    lowest = sojourn.minimize(file, clamp=dict(enumerate(state)))
    assert lowest.energy == pytest.approx(-saved["checks"][0]["values"][0], abs=1e-9)


def branches(y):
    if y[0] > 0:
        return 1.0
    return 0.0


def swallows(y):
    try:
        return float(y[0])
    except Exception:
        return 0.0


COUNTER = iter(range(10**6))


@pytest.mark.parametrize(
    ("function", "reason"),
    [
        (branches, r"line \d+ of test_trace.py \(if y\[0\] > 0:\) it needs a value"),
        (swallows, "it needs a value"),
        (lambda y: np.sort(y)[0], "it calls sort"),
        (lambda y: len(y[y > 0]), "the shape of an array that the state selects"),
        (lambda y: (y.astype(np.uint8) - 1).sum(), "wrap round"),
        (lambda y: y.sum() + next(COUNTER), "where its graph gives"),
        (lambda y: (10 ** (8 * y)).sum(), "where its graph gives"),
        (lambda y: y.sum() * isinstance(y, np.ndarray), "where its graph gives"),
    ],
)
def test_what_cannot_be_traced_or_disagrees_with_its_graph_says_why(function, reason, tmp_path):
    model = sojourn.Model(function, 6, high=3)
    assert not model.compiled
    with pytest.raises(ValueError, match=reason):
        model.save(tmp_path / "model.json")
    assert not list(tmp_path.iterdir())


def test_a_formula_past_the_limit_is_refused_before_it_takes_the_memory():
    model = sojourn.Model(lambda y: np.cos(y[:, None] - y).sum(), 100_000)
    with pytest.raises(ValueError, match="limit of 30,000,000"):
        sojourn.sample(model)
