import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.polynomial.polynomial import polyval
from scipy import stats

from beachmark.physics.bayes_factors import bayes_factors
from beachmark.physics.cracks.cylinder import intensities
from beachmark.physics.cracks.mixed_mode import equivalent_intensity
from beachmark.physics.cracks.richardson import extrapolate

REFINEMENTS = np.array([1, 2, 4])


def converged(inner, outer, depth):
    values = np.array([intensities(inner, outer, depth, each, 0.3) for each in REFINEMENTS])
    return [extrapolate(1 / REFINEMENTS, mode).value for mode in values.T]


@pytest.mark.parametrize(("ratio", "tolerance"), [(0.1, 0.01), (0.7, 0.04)])
def test_a_nearly_solid_bar_has_benthem_and_koiters_intensities(ratio, tolerance):
    """As in Tada, Paris and Irwin's handbook. They are exact for a deep crack, and interpolate for a shallower one."""
    ligament = 10 * ratio
    root = np.sqrt(np.pi * ligament * (1 - ratio))
    opening = root / (np.pi * ligament**2) * polyval(ratio, (1, 1 / 2, 3 / 8, -0.363, 0.731)) / 2
    tearing = root * 2 / (np.pi * ligament**3) * polyval(ratio, (1, 1 / 2, 3 / 8, 5 / 16, 35 / 128, 0.208)) * 3 / 8
    assert converged(0.01, 10, 10 - ligament) == pytest.approx([opening, tearing], rel=tolerance)


def test_a_shallow_crack_in_a_tube_is_an_edge_crack_in_a_half_space():
    stress, shear = 1 / (np.pi * (32**2 - 20**2)), 2 * 32 / (np.pi * (32**4 - 20**4))
    expected = np.sqrt(np.pi * 0.05) * np.array([1.1215 * stress, shear])
    assert converged(20, 32, 0.05) == pytest.approx(expected, rel=0.01)


@given(order=st.floats(0.6, 4), ratios=st.tuples(st.floats(1.3, 3), st.floats(1.3, 3)), sign=st.sampled_from([-1, 1]))
def test_extrapolation_finds_the_order_and_the_limit_on_uneven_meshes(order, ratios, sign):
    sizes = np.cumprod([1, *ratios])[[2, 0, 1]]
    result = extrapolate(sizes, 5 + sign * 0.1 * sizes**order)
    assert (result.value, result.order) == pytest.approx((5, order))


@pytest.mark.parametrize("values", [[1.0, 1.2, 1.1], [1.0, 1.2, 1.3], [1.0, 1.2, 1.2]])
def test_meshes_that_oscillate_or_diverge_are_not_extrapolated(values):
    result = extrapolate(np.array([1.0, 2, 4]), np.array(values))
    assert (result.value, result.converges) == (1.0, False)


@given(st.floats(0.5, 2))
def test_the_equivalent_intensity_meets_both_pure_modes(ratio):
    assert equivalent_intensity(np.array([3.0, 0, 0]), [0, 3, 0], [0, 0, -3], ratio) == pytest.approx(
        [3, 3 / ratio, 3 / ratio]
    )


def test_with_equal_strengths_it_is_the_greatest_principal_intensity():
    assert equivalent_intensity(4.0, 1.5, 0.0, 1.0) == pytest.approx(2 + 2.5)


@pytest.mark.parametrize(("mean", "sd"), [(0, 1), (0.5, 0.4), (-1.2, 0.25)])
def test_the_bayes_factors_of_two_normals(mean, sd):
    rng = np.random.default_rng(1)
    at_mean = stats.norm.pdf(0, scale=sd) / stats.norm.pdf(mean)
    expected = np.exp(mean**2 / (2 - sd**2)) / (sd * np.sqrt(2 - sd**2))
    found = bayes_factors(rng.standard_normal(400_000), rng.normal(mean, sd, 400_000))
    assert found == pytest.approx((at_mean, expected), rel=0.08)
    assert found[1] == pytest.approx(expected, rel=0.02)


def test_failed_parts_count_as_one_outcome():
    prior, posterior = np.repeat([1.0, 5.0], [500, 500]), np.repeat([1.0, 5.0], [900, 100])
    assert bayes_factors(prior, posterior)[1] == pytest.approx(0.9**2 / 0.5 + 0.1**2 / 0.5)
