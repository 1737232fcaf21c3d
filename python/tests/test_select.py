import itertools

import numpy as np
import pandas as pd
import pytest

import sojourn


def made_up(rows=60, size=6):
    random = np.random.default_rng(1)
    x = random.normal(size=(rows, size))
    x[:, 1] = x[:, 0] + 0.2 * x[:, 1]
    return x, x[:, 0] - 0.3 * x[:, 3] + random.normal(size=rows)


def by_least_squares(x, y):
    """Each predictor's inclusion probability, where every model is as likely beforehand."""
    rows, size = x.shape
    models = np.array(list(itertools.product([0, 1], repeat=size)), dtype=bool)
    weights = []
    for model in models:
        design = np.c_[np.ones(rows), x[:, model]]
        left = y - design @ np.linalg.lstsq(design, y, rcond=None)[0]
        misfit = 1 + rows * (left @ left) / (rows * y.var())
        weights.append((1 + rows) ** (-model.sum() / 2) * misfit ** (-(rows - 1) / 2))
    return np.array(weights) @ models / sum(weights)


def test_arrays_frames_and_scores_give_the_enumerated_answer():
    x, y = made_up()
    truth = by_least_squares(x, y)
    assert sojourn.select(x, y).inclusion == pytest.approx(truth)
    labels = ["a", 7, ("b", 1), "two words", "<i>", "gene5"]
    frame = pd.DataFrame(x, columns=pd.Index(labels, tupleize_cols=False)).assign(y=y)
    found = sojourn.select(frame, response="y", report=True)
    assert found.labels == labels
    assert found.inclusion == pytest.approx(truth)
    assert set(found.groups[0]["predictors"]) == {"a", 7}
    assert found.to_frame().index[0] == labels[truth.argmax()]
    assert "&lt;i&gt;" in found.report and "<i>" not in found.report
    r = np.corrcoef(np.c_[x, y].T)
    scores = pd.Series(r[-1, :-1] * np.sqrt(58 / (1 - r[-1, :-1] ** 2)), index=list("abcdef"))
    matrix = pd.DataFrame(r[:-1, :-1], index=scores.index, columns=scores.index)
    backwards = sojourn.select(scores, correlations=matrix.iloc[::-1, ::-1], rows=60)
    assert backwards.inclusion == pytest.approx(truth)
    slopes = pd.DataFrame({"snp": scores.index, "beta": scores.to_numpy(), "se": 1}).iloc[::-1]
    assert sojourn.select(slopes, correlations=matrix, rows=60).inclusion[::-1] == pytest.approx(
        truth
    )


def test_the_point_sampler_agrees_within_its_errors():
    x, y = made_up()
    found = sojourn.select(x, y, sampler="point", draws=True)
    assert not found.exact and found.warnings == []
    assert (abs(found.inclusion - by_least_squares(x, y)) < 5 * found.inclusion_mcse).all()
    assert found.draws.shape[::2] == (4, 6)


def test_words_gaps_and_choices_are_handled_by_label():
    x, y = made_up()
    frame = pd.DataFrame(x).assign(s=["u;v", "w;x"] * 30, outcome=y)
    frame.loc[3, 2] = np.nan
    found = sojourn.select(frame, response="outcome", include=[4], exclude=5)
    assert found.labels == [0, 1, 2, 3, 4, "s=w;x"]
    assert found.inclusion[4] == 1
    assert any("missing cell, in '2'" in note for note in found.notes)
    numbered = pd.DataFrame(x).assign(**{"Unnamed: 0": range(60), "Y": y})
    assert sojourn.select(numbered).labels == list(range(6))
    assert sojourn.select(x, y, prior_weights={0: 1, 2: 1}).inclusion[1] == 0


def test_bad_input_is_refused_by_name():
    x, y = made_up()
    with pytest.raises(ValueError, match="no column 'z'"):
        sojourn.select(pd.DataFrame(x), response="z")
    with pytest.raises(ValueError, match="each of the 60 rows"):
        sojourn.select(x, y[1:])
    with pytest.raises(ValueError, match="'0', '1' would together explain"):
        sojourn.select([30, -30], correlations=[[1, 0.9], [0.9, 1]], rows=100)
