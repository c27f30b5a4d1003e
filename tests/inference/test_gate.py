import numpy as np
import pytest

from beachmark.engines.choice import get_engine
from beachmark.errors import WithheldError
from beachmark.inference.fitting import fit_analysis
from beachmark.inference.gate import diagnose
from support import prepare

NONE_DIVERGED = np.zeros((4, 1000))


@pytest.fixture
def noise():
    return np.random.default_rng(1).normal(size=(4, 1000))


def test_independent_draws_pass_and_constants_are_ignored(noise):
    assert diagnose({"x": noise, "fixed": np.ones((4, 1000, 2))}, NONE_DIVERGED).passed


def test_one_stray_chain_of_one_element_fails(noise):
    stray = np.stack([noise, noise + np.array([[0], [0], [0], [1]])], axis=-1)
    assert "R-hat of x[2]" in diagnose({"x": stray}, NONE_DIVERGED).faults[0]


def test_sticky_chains_fail(noise):
    sticky = np.repeat(noise[:, :50], 20, axis=1)
    assert any("bulk ESS" in fault for fault in diagnose({"x": sticky}, NONE_DIVERGED).faults)


def test_one_divergence_fails(noise):
    assert diagnose({"x": noise}, np.arange(4000) == 7).faults == ("1 divergent transition",)


def test_undefined_draws_fail(noise):
    noise[0, 0] = np.nan
    assert not diagnose({"x": noise}, NONE_DIVERGED).passed


def test_a_failed_fit_is_retried_once_and_then_withheld(tmp_path):
    table = "age,status\n1,failed\n2,failed\n3,survived\n"
    analysis = prepare(tmp_path, table, kind="life", units={"age": "h"}, sampling={"draws": 20})
    fit = fit_analysis(analysis, get_engine("stanli"))
    assert fit.diagnostics.attempts == 2
    assert fit.posterior.draws["shape"].shape == (4, 40)
    assert not fit.posterior.quantities
    with pytest.raises(WithheldError, match="ESS"):
        fit.checked()
