import re
from pathlib import Path

import dimod
import networkx
import numpy as np
import pandas
import pytest
import scipy.sparse

import sojourn

MATRIX = np.array([[-2.0, 3, 0], [0, 0, -1], [0, 0, 1]])
STATES = np.array([[k >> 2, k >> 1 & 1, k & 1] for k in range(8)])
WEIGHTS = np.exp(-0.7 * np.einsum("si,ij,sj->s", STATES, MATRIX, STATES))
LABELS = [("a", 1), "$(touch x); <b>\n--seed", 0]


def models():
    bqm = dimod.BQM(MATRIX, "BINARY").relabel_variables(dict(enumerate(LABELS)), inplace=False)
    graph = networkx.relabel_nodes(networkx.from_numpy_array(MATRIX), dict(enumerate(LABELS)))
    return [
        (bqm, LABELS),
        (graph, LABELS),
        (MATRIX, [0, 1, 2]),
        ({(0, 0): -2, (0, 1): 3, (1, 2): -1, (2, 2): 1}, [0, 1, 2]),
        (scipy.sparse.csr_matrix(MATRIX), [0, 1, 2]),
    ]


@pytest.mark.parametrize(("model", "labels"), models())
def test_every_kind_of_model_gives_the_enumerated_answer_under_its_own_labels(model, labels):
    result = sojourn.sample(model, vartype="binary", beta=0.7, log_z=True)
    order = [result.labels.index(label) for label in labels]
    assert result.mean[order] == pytest.approx(WEIGHTS @ STATES / WEIGHTS.sum())
    assert result.log_z == pytest.approx(np.log(WEIGHTS.sum()))
    assert (result.best_energy, result.best_state[order].tolist()) == (-2, [1, 0, 0])
    assert result.draws.shape == (4, 1000, 3)


def test_findings_have_codes_and_the_users_labels():
    with pytest.warns(sojourn.SojournWarning):
        result = sojourn.sample({("a", "b"): 1}, sampler="gibbs", steps=20)
    by_code = {finding["code"]: finding for finding in result.findings}
    assert by_code["low_ess"]["text"] in result.warnings
    assert "'a'" in by_code["low_ess"]["text"] or "'b'" in by_code["low_ess"]["text"]
    assert not by_code["assumption"]["warns"]


def test_a_spin_model_keeps_its_linear_terms_and_offset():
    bqm = dimod.BQM({"a": 0.5, "b": -1, "alone": 2}, {("a", "b"): 0.25}, 7, "SPIN")
    energies = dimod.ExactSolver().sample(bqm).record.energy
    result = sojourn.sample(bqm, log_z=True)
    assert result.log_z == pytest.approx(np.log(np.exp(-energies).sum()))
    assert result.best_energy == energies.min()
    with pytest.raises(ValueError, match="no variables"):
        sojourn.sample(dimod.BQM("SPIN"))


def test_labels_stay_data_in_clamps_and_reports():
    result = sojourn.sample(models()[0][0], clamp={LABELS[1]: 1}, report=True)
    assert result.mean[result.labels.index(LABELS[1])] == 1
    assert "&lt;b&gt;" in result.report
    assert "<b>" not in result.report
    assert result._repr_html_().startswith("<iframe sandbox")
    assert result.labels == LABELS


@pytest.mark.parametrize("model", [None, 3, [1, 2], {"a": 1}, {(0, 1): "x"}, [["a"]], object()])
def test_what_is_no_model_is_told_what_one_is(model):
    with pytest.raises(ValueError, match="a model is a path"):
        sojourn.sample(model, vartype="spin")


def test_every_bundled_library_has_its_notice():
    libraries = Path(sojourn.__file__).parent / "lib"
    named = re.findall(r"`([\w.-]+)`", (libraries / "NOTICE.md").read_text())
    jars = [jar.name for jar in libraries.glob("*.jar")]
    assert len(jars) > 10
    assert [jar for jar in jars if not jar.startswith(("sojourn", *named))] == []
    texts = re.findall(r"\((licenses/[^)]+)\)", (libraries / "NOTICE.md").read_text())
    assert len({(libraries / text).read_text() for text in texts}) == 4


def test_what_cannot_be_taken_is_told_what_can():
    for model in (dimod.ConstrainedQuadraticModel(), dimod.DiscreteQuadraticModel()):
        with pytest.raises(ValueError, match="a model is a path.*penalties"):
            sojourn.minimize(model)
    for observe in ([lambda state: 1], {"mine": len}):
        with pytest.raises(ValueError, match="observe takes"):
            sojourn.sample("sk", observe=observe)
    for call in (sojourn.minimize, sojourn.sample, sojourn.fit):
        with pytest.raises(ValueError, match="stream of this process"):
            call("/dev/stdin")


@pytest.mark.parametrize("call", [sojourn.sample, sojourn.minimize])
def test_terms_with_no_vartype_are_said_to_be_bits(call):
    assert any("as bits" in note for note in call({(0, 1): -1}).notes)
    assert not any("as bits" in note for note in call({(0, 1): -1}, vartype="binary").notes)


def test_a_second_call_resumes_its_checkpoint(tmp_path):
    def run():
        return sojourn.sample(
            models()[0][0],
            sampler="gibbs",
            steps=20000,
            observe={"first": {0: 2}},
            checkpoint=tmp_path / "c",
        )

    first, second = run(), run()
    assert np.array_equal(first.draws, second.draws)
    assert first.mean == pytest.approx(second.mean)


def test_warnings_and_refusals_keep_their_sentences(tmp_path):
    with pytest.warns(sojourn.SojournWarning, match="chains disagree"):
        assert sojourn.sample("sk", beta=5, sampler="gibbs", steps=500).warnings
    with pytest.raises(ValueError, match="^walkers must be 1, 16 or 64, but is 3$"):
        sojourn.sample("sk", walkers=3)
    (tmp_path / "é.coo").write_text("0 1 1\n")
    with pytest.raises(ValueError, match="é.coo: it does not say whether"):
        sojourn.sample(tmp_path / "é.coo")


def test_without_java_it_says_how_to_get_one(monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("JAVA_HOME", raising=False)
    with pytest.raises(RuntimeError, match="conda install"):
        sojourn.sample("sk")


def test_a_fit_of_two_units_gives_their_log_odds_ratio_and_its_error():
    counts = np.array([400, 200, 100, 300])
    rows = np.repeat([[0, 0], [0, 1], [1, 0], [1, 1]], counts, axis=0)
    frame = pandas.DataFrame({"subject": range(1000), ("x", 1): rows[:, 0], 7: rows[:, 1] == 1})
    for data, labels in ((frame, [("x", 1), 7]), (np.vstack([rows, [np.nan, np.nan]]), [0, 1])):
        network = sojourn.fit(data, l2=0)
        error = np.sqrt((1 / counts).sum())
        assert network.labels == labels
        assert network.weights[0, 1] == pytest.approx(np.log(6), abs=0.3 * error)
        assert network.weights_se[0, 1] == pytest.approx(error, rel=0.05)


def test_soft_evidence_multiplies_a_variables_weights():
    terms = {("a", "b"): 0.0, ("a",): 0.0}
    for weights in ([1, 3], {1: 3, -1: 1}, pandas.Series({1: 3, -1: 1})):
        result = sojourn.sample(terms, vartype="spin", beta=2, likelihood={"b": weights})
        assert result.mean == pytest.approx([0, 0.5])
    assert sojourn.minimize(terms, vartype="spin", likelihood={"b": [3, 1]}).state[1] == -1
    with pytest.raises(ValueError, match="one row or column"):
        sojourn.sample(terms, vartype="spin", likelihood={"b": pandas.DataFrame([[1, 3]])})
