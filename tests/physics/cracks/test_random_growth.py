import numpy as np
import pytest

from beachmark.physics.cracks.measured_rates import polynomial_rates, secant_rates
from beachmark.physics.cracks.random_growth import process_covariance, sample_process


def test_cell_averages_have_the_covariance_that_quadrature_gives():
    edges, points = np.array([1.0, 1.2, 2.0, 2.1]), 400
    nodes = (np.log(edges[:-1, None]) + np.diff(np.log(edges))[:, None] * (np.arange(points) + 0.5) / points).ravel()
    kernel = np.exp(-np.abs(np.subtract.outer(nodes, nodes)) / 0.15)
    expected = kernel.reshape(3, points, 3, points).mean(axis=(1, 3))
    np.testing.assert_allclose(process_covariance(edges, 0.15), expected, atol=2e-5)


def test_sampled_paths_forget_at_the_stated_rate():
    paths = sample_process(np.array([0, 0.05, 0.3]), 0.2, 40_000, np.random.default_rng(1))
    assert np.cov(paths.T)[0] == pytest.approx(np.exp([0, -0.25, -1.5]), abs=0.02)


def test_both_rate_methods_are_exact_on_a_parabola():
    cycles = np.array([0, 1, 3, 4, 7, 8, 10, 13, 14.0]) * 1000
    lengths = 5 + 1e-4 * cycles + 2e-8 * cycles**2
    assert secant_rates(cycles, lengths)[1] == pytest.approx(1e-4 + 2e-8 * (cycles[1:] + cycles[:-1]))
    at, rates = polynomial_rates(cycles, lengths)
    assert at == pytest.approx(lengths[3:6])
    assert rates == pytest.approx(1e-4 + 4e-8 * cycles[3:6])
