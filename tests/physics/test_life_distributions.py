import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from beachmark.physics.life_distributions import DISTRIBUTIONS

CASES = [
    ("normal", 10.0, 2.0, stats.norm(10, 2)),
    ("lognormal", 2.0, 0.5, stats.lognorm(0.5, scale=np.exp(2))),
    ("weibull", 10.0, 2.5, stats.weibull_min(2.5, scale=10)),
]


@pytest.mark.parametrize(("name", "centre", "spread", "reference"), CASES)
def test_every_type_of_record_against_scipy(name, centre, spread, reference):
    life = DISTRIBUTIONS[name]
    parameters = life.location_and_width(centre, spread)
    found = life.log_probability(np.array([7.0, 0, 7, 7]), np.array([7, 7, np.inf, 9]), *parameters)
    expected = [reference.pdf(7), reference.cdf(7), reference.sf(7), reference.cdf(9) - reference.cdf(7)]
    assert np.exp(found) == pytest.approx(expected)
    assert life.quantile(0.1, *parameters) == pytest.approx(reference.ppf(0.1))


@pytest.mark.parametrize("name", ["weibull", "lognormal"])
@pytest.mark.parametrize("group_sd", [0.01, 0.2, 0.35, 3.0])
@pytest.mark.parametrize("fraction", [0.01, 0.5])
def test_the_b_life_over_groups_against_quadrature(name, group_sd, fraction):
    life = DISTRIBUTIONS[name]
    age = life.age(2.0 + life.mixed_offset(fraction, 0.3, group_sd))
    failed = integrate.quad(lambda z: stats.norm.pdf(z) * life.cdf(age, 2 + group_sd * z, 0.3), -8, 8, limit=200)[0]
    assert failed == pytest.approx(fraction, rel=1e-3)
    assert life.mixed_cdf(age, 2.0, 0.3, group_sd) == pytest.approx(failed, rel=1e-4)


@pytest.mark.parametrize("ratio", [0.5, 1.003, 1.3, 1.745, 1.755, 2.5, 10])
@pytest.mark.parametrize("fraction", [1e-6, 1e-3, 0.5])
def test_the_weibull_over_groups_against_quadrature_in_the_far_tail(ratio, fraction):
    life = DISTRIBUTIONS["weibull"]
    age = life.age(life.mixed_offset(fraction, 1.0, ratio))
    z = np.linspace(-12, 12, 20_001)
    failed = integrate.trapezoid(stats.norm.pdf(z) * stats.weibull_min.cdf(age, 1, scale=np.exp(ratio * z)), z)
    assert failed == pytest.approx(fraction, rel=1e-3)
    assert life.mixed_cdf(age, 0.0, 1.0, ratio) == pytest.approx(failed, rel=1e-3)


@given(st.sampled_from(list(DISTRIBUTIONS)), st.floats(0.001, 0.9), st.floats(0.05, 2))
def test_b_lives_rise_with_the_fraction_and_invert_the_cdf(name, fraction, width):
    life = DISTRIBUTIONS[name]
    age = life.quantile(fraction, 10.0, width)
    assert age < life.quantile(fraction + 0.05, 10.0, width)
    assert life.cdf(age, 10.0, width) == pytest.approx(fraction)
