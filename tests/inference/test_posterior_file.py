from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import xarray
from arviz_stats import rhat

import beachmark
from beachmark.engines.choice import get_engine
from beachmark.inference.fitting import fit_analysis
from beachmark.inference.posterior_file import read_fit, write_fit
from support import prepare

TABLE = "age,inspected,failed,group\n100,40,4,007\n200,40,9,=1+1\n300,40,20,a/b é\n"


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    settings = {"columns": {"group": "group"}, "units": {"age": "h"}, "update": "record_by_record"}
    fit = fit_analysis(prepare(folder, TABLE, kind="life", distribution="lognormal", **settings), get_engine("stanli"))
    write_fit(folder / "posterior.nc", replace(fit, provenance={"engine": "stanli"}))
    return fit, folder


def test_a_fit_comes_back_whole(stored):
    fit, folder = stored
    back = read_fit(folder / "posterior.nc")
    assert back.diagnostics == fit.diagnostics
    assert back.refit_diagnostics == fit.refit_diagnostics
    assert back.posterior.settings == fit.posterior.settings
    pd.testing.assert_frame_equal(back.posterior.records, fit.posterior.records, check_dtype=False)
    np.testing.assert_equal(back.posterior.draws, fit.posterior.draws)
    np.testing.assert_equal(back.posterior.refits, fit.posterior.refits)
    np.testing.assert_equal(back.posterior.flat("group.a/b é.b10"), fit.posterior.flat("group.a/b é.b10"))


def test_arviz_reads_it(stored):
    with xarray.open_datatree(stored[1] / "posterior.nc") as tree:
        assert float(rhat(tree)["mu"]) < 1.01
        assert tree["sample_stats"]["diverging"].dtype == bool
        assert tree["predictions"]["value"].sel(quantity="b10")["unit"] == "h"
        assert tree.attrs["engine"] == "stanli"


def test_the_public_interface_gives_the_same_draws(stored):
    folder = stored[1]
    opened, fitted = beachmark.open_result(folder / "posterior.nc"), beachmark.fit(folder, "test", engine="stanli")
    np.testing.assert_array_equal(opened.draws("b10"), fitted.draws("b10"))
    assert fitted.summary().loc["b10", "q50"] == np.median(opened.draws("b10"))
