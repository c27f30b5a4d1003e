import numpy as np

from beachmark.inference.sensitivity import THRESHOLD, bound_warnings, power_scaling
from beachmark.kinds import Kind
from support import posterior_of, prepare


def test_power_scaling_tells_a_strong_prior_from_a_weak_one():
    draws = np.random.default_rng(1).normal(size=(4, 1000))
    assert power_scaling(draws, -0.5 * draws**2) > THRESHOLD
    assert power_scaling(draws, -0.5 * (draws / 10) ** 2) < THRESHOLD / 10


def test_a_flat_prior_draws_a_warning_only_if_its_bound_matters(tmp_path):
    def warnings(table):
        priors = {"scale": "uniform(0, 50)", "shape": "uniform(0, 10)"}
        analysis = prepare(tmp_path, f"age,inspected,failed\n{table}", kind="life", units={"age": "h"}, priors=priors)
        return bound_warnings(posterior_of(analysis), Kind("life").model(analysis).priors)

    assert "scale reaches its prior's bound at 50" in warnings("1,40,2\n")[0].message
    assert not warnings("1,40,2\n3,40,20\n5,40,35\n")
