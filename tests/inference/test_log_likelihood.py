import arviz_stats
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import beachmark
from beachmark.core.analysis import Pointwise
from beachmark.inference.comparison import leave_one_out
from beachmark.inference.log_likelihood import for_comparing, for_storing

LIFE = {"kind": "life", "units": {"age": "h"}, "engine": "stanli"}


def normal_mean(y, weights):
    rng, count = np.random.default_rng(1), weights.sum()
    draws = {"mean": rng.normal(weights @ y / count, count**-0.5, (4, 1000))}
    return Pointwise(lambda each: stats.norm.logpdf(y, each["mean"][:, None]), weights), draws


def test_identical_observations_get_a_column_each():
    pointwise, draws = normal_mean(np.array([0.5, -1.0]), np.array([3, 1]))
    expected = stats.norm.logpdf([0.5, 0.5, 0.5, -1.0], draws["mean"][..., None])
    np.testing.assert_allclose(for_storing(pointwise, draws).values, expected)


@pytest.mark.parametrize("pool", [for_storing, for_comparing])
def test_a_long_table_is_summed_in_groups_that_keep_its_total_and_its_loo(pool):
    y = np.random.default_rng(2).normal(size=3000)
    pointwise, draws = normal_mean(y, np.ones(3000))
    pooled = pool(pointwise, draws)
    assert pooled.values.shape[-1] < pooled.observations == 3000
    np.testing.assert_allclose(pooled.values.sum(axis=-1), stats.norm.logpdf(y, draws["mean"][..., None]).sum(axis=-1))
    exact = stats.norm.logpdf(y, (y.sum() - y) / 2999, np.sqrt(1 + 1 / 2999)).sum()
    assert leave_one_out(pooled.values, pooled.weights).elpd.sum() == pytest.approx(exact, abs=0.3)


def test_vast_counts_are_dealt_without_listing_them():
    pointwise, draws = normal_mean(np.array([0.5, -1.0]), np.array([3e9, 1e9]))
    total = pointwise.log_lik({"mean": draws["mean"].ravel()}) @ pointwise.weights
    np.testing.assert_allclose(for_storing(pointwise, draws).values.sum(axis=-1).ravel(), total)


def test_arvizs_loo_leaves_out_one_part_and_not_one_row():
    table = pd.DataFrame({"age": [100, 200, 300], "inspected": 40, "failed": [4, 9, 20]})
    result = beachmark.analyse(table, **LIFE)
    loo = arviz_stats.loo(result.to_datatree())
    life = stats.weibull_min(result.draws("shape").reshape(-1, 1), scale=result.draws("scale").reshape(-1, 1))
    # With plain importance sampling, a part's chance given the others is the harmonic mean over the draws.
    failed, sound = (-np.log(np.mean(1 / chance(table["age"]), axis=0)) for chance in (life.cdf, life.sf))
    assert loo.n_data_points == 120
    assert loo.elpd == pytest.approx(failed @ table["failed"] + sound @ (40 - table["failed"]), abs=0.05)


def test_a_long_table_of_lives_is_stored_small_with_the_likelihood_that_stan_had():
    rng = np.random.default_rng(1)
    lives, seen = 1000 * rng.weibull(3, 20_000), rng.uniform(100, 1200, 20_000)
    table = pd.DataFrame({"age": np.minimum(lives, seen), "status": np.where(lives < seen, "failed", "survived")})
    tree = beachmark.analyse(table, **LIFE).to_datatree()
    assert tree["log_likelihood"]["records"].nbytes <= 8_000_000
    assert tree["log_likelihood"].attrs["observations"] == 20_000
    assert np.std(tree["log_likelihood"]["records"].sum("records_dim_0") - tree["sample_stats"]["log_lik"]) < 0.02


def test_arvizs_prior_sensitivity_tells_a_strong_prior_from_a_weak_one():
    table = pd.DataFrame({"age": [100, 200, 300], "inspected": 40, "failed": [4, 9, 20]})
    weak, strong = (
        float(arviz_stats.psense(beachmark.analyse(table, **LIFE, priors=priors).to_datatree())["shape"])
        for priors in ({}, {"shape": "lognormal(1.5, 0.1)"})
    )
    assert weak < 0.05 < strong
