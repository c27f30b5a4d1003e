import numpy as np
import pytest
from scipy import stats

from beachmark.kinds import Kind
from support import prepare


@pytest.mark.parametrize("form", ["lives", "inspections"])
def test_a_long_table_keeps_its_likelihood(form, tmp_path):
    fleet = {"truth": {"scale": 4000, "shape": 3}, "records": 20_000, "ages": [100, 5000], "form": form}
    analysis = prepare(tmp_path, kind="life", units={"age": "h"}, simulate=fleet)
    data, records = Kind("life").model(analysis).data, analysis.records
    assert len(data["count"]) < 2000

    def log_likelihood(life, types, ages, count):
        return np.choose(types, [life.logpdf(ages), life.logcdf(ages), life.logsf(ages)]) @ count

    survived = np.isinf(records["by"])
    types = np.select([survived, records["after"] == 0], [2, 1], 0)
    for life in (stats.weibull_min(3, scale=4000), stats.weibull_min(2.8, scale=4100)):
        whole = log_likelihood(life, types, np.where(survived, records["after"], records["by"]), records["count"])
        terms = slice(sum(data["n"]))
        short = log_likelihood(
            life, np.repeat(np.arange(4), data["n"]), np.exp(data["by"][terms]), data["count"][terms]
        )
        assert short == pytest.approx(whole, abs=1e-3)
