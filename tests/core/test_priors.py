import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate

from beachmark.core.priors import FAMILIES, parse_prior
from support import stan_function

EXAMPLES = [
    "uniform(0.2, 3)",
    "normal(1, 0.5)",
    "lognormal(0.7, 0.5)",
    "student_t(4, 1, 2)",
    "cauchy(0, 2) T[0, 50]",
    "gamma(2, 3)",
    "inv_gamma(3, 2)",
    "exponential(2)",
    "weibull(2, 1.5)",
    "scaled_inv_chi_square(3, 0.8)",
]


def test_the_examples_cover_every_family():
    assert [parse_prior(text).family for text in EXAMPLES] == list(FAMILIES)


@pytest.mark.parametrize("on_square", [False, True])
@pytest.mark.parametrize("text", EXAMPLES)
def test_stan_and_scipy_give_one_density_which_integrates_to_one(text, on_square):
    prior = replace(parse_prior(text).within(lower=0), on_square=on_square)
    in_stan = stan_function("prior_log_density", "priors")
    points = np.array([0.5, 0.9, 1.6])
    offset = [in_stan(x=x, prior=prior.for_stan(1.0)) for x in points] - prior.log_density(points)
    assert np.ptp(offset) < 1e-10
    low, high = prior.quantile([0.1, 0.8])
    assert integrate.quad(lambda x: math.exp(prior.log_density(x)), low, high)[0] == pytest.approx(0.7)


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("text", ["uniform(0.5, 3)", "lognormal(0, 1)", "normal(0, 1) T[1, 1.01]"])
def test_placing_stays_in_bounds_and_its_jacobian_is_its_slope(text, log):
    prior = parse_prior(text)
    vector = prior.for_stan(2.0, 0.5, log=log)
    placed, jacobian = stan_function("placed", "priors"), stan_function("placed_log_jacobian", "priors")
    for raw in (-8.0, -1.0, 0.3, 7.0):
        assert prior.support[0] < placed(raw=raw, prior=vector) < prior.support[1]
        slope = (placed(raw=raw + 1e-4, prior=vector) - placed(raw=raw - 1e-4, prior=vector)) / 2e-4
        assert math.exp(jacobian(raw=raw, prior=vector)) == pytest.approx(slope, rel=1e-4)


@given(st.floats(-1e9, 1e9), st.floats(1e-9, 1e9), st.sampled_from(["", " ", "  "]))
def test_numbers_survive_parsing(mean, sd, space):
    assert parse_prior(f"{space}normal{space}({mean!r},{space}{sd!r}){space}").arguments == (mean, sd)


@given(st.text(max_size=30))
def test_any_text_is_parsed_or_refused_in_words(text):
    try:
        assert parse_prior(f"normal({text})").family == "normal"
    except ValueError as error:
        assert str(error).endswith(".")


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        ("lognorml(0, 1)", "Did you mean 'lognormal'"),
        ("normal(1)", r"Write normal\(mean, sd\)"),
        ("normal(0, -1)", "sd must be above zero"),
        ("uniform(2, 1)", "allows no value"),
        ("normal(0, 2*3)", "no arithmetic"),
        ("__import__('os').getcwd()", "not a prior"),
    ],
)
def test_bad_priors_name_the_cure(text, cure):
    with pytest.raises(ValueError, match=cure):
        parse_prior(text)
