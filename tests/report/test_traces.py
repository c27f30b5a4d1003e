import numpy as np
import pytest

from beachmark.core.analysis import Posterior
from beachmark.core.plotting import as_png
from beachmark.inference.fitting import Fit
from beachmark.inference.gate import Diagnostics
from beachmark.report.traces import trace_picture


def failed_fit(draws, chains=4):
    diverging = np.zeros((chains, 50))
    diverging[0, 7] = 1
    return Fit(Posterior(None, draws), Diagnostics(faults=("some",)), {"diverging": diverging})


def test_of_many_parameters_those_whose_chains_disagree_are_shown():
    draws = np.random.default_rng(1).normal(size=(12, 50, 20))
    draws[0, :, 16] += 10
    figure = trace_picture(failed_fit({"effect": draws}, chains=12)).figure
    assert len(figure.axes) == 6
    (axes,) = (axes for axes in figure.axes if axes.get_title() == "effect[17]")
    assert len(axes.lines) == 12
    assert any(7 in marks.get_offsets()[:, 0] for marks in axes.collections)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("wild", [1.7e308, np.inf, np.nan])
def test_a_chain_that_ran_away_can_still_be_drawn(wild):
    draws = np.random.default_rng(1).normal(size=(4, 50))
    draws[1, 20:] = wild
    assert as_png(trace_picture(failed_fit({"scale": draws})).figure).startswith(b"\x89PNG")


def test_a_sampler_that_gave_nothing_has_no_traces():
    assert trace_picture(failed_fit({})) is None
