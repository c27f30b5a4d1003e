"""ArviZ's trace plots of a fit."""

import arviz_plots
import numpy as np
import xarray
from arviz_base import from_dict
from arviz_stats.base import array_stats
from matplotlib.figure import Figure

from beachmark.core.plotting import COLOURS, Picture, plain, wrapped_panels
from beachmark.inference.fitting import Fit
from beachmark.inference.gate import scalar_series

TRACE = "trace"
_MOST_PANELS = 6
_FARTHEST = 1e300


def trace_picture(fit: Fit) -> Picture | None:
    """None if the sampler gave nothing that varies."""
    names, series = scalar_series(fit.posterior.draws)
    if not names:
        return None
    caption = "Each chain's draws. Chains that agree overlap in one even band; black ticks mark any divergences."
    if len(names) > _MOST_PANELS:
        with np.errstate(all="ignore"):
            worst = np.sort(np.argsort(-np.nan_to_num(array_stats.rhat(series), nan=np.inf))[:_MOST_PANELS])
        caption += f" These are the {_MOST_PANELS} parameters, of {len(names):,}, whose chains agree least."
        names, series = [names[index] for index in worst], series[worst]
    # A chain that has run away can overflow the axis's own arithmetic.
    draws = dict(zip(names, np.clip(series, -_FARTHEST, _FARTHEST), strict=True))
    tree = from_dict({"posterior": draws, "sample_stats": {"diverging": fit.stats["diverging"].astype(bool)}})

    # ArviZ is given our own axes, because its figures would open in a caller's pyplot.
    figure, all_axes = wrapped_panels(len(names), 3, (3.4, 2.2))
    _fix_margins(figure)
    for axes in all_axes:
        axes.locator_params(nbins=4)
    plots = xarray.Dataset(
        {name: ((), np.array(axes, dtype=object)) for name, axes in zip(names, all_axes, strict=True)}
    )
    layout = xarray.DataTree.from_dict({"/": xarray.Dataset({"figure": np.array(figure, dtype=object)}), "plot": plots})
    by_chain = {"color": ["chain"], "overlay": ["chain"]}
    collection = arviz_plots.PlotCollection(
        tree["posterior"].to_dataset(), layout, aes=by_chain, backend="matplotlib", color=list(COLOURS)
    )
    arviz_plots.plot_trace(
        tree,
        plot_collection=collection,
        visuals={"trace": {"width": 0.4, "alpha": 0.6, "rasterized": True}, "ticklabels": False, "title": False},
    )
    for name, axes in zip(names, all_axes, strict=True):
        quantity = fit.posterior.quantities.get(name)
        # A long unit, such as that of a logarithm at a reference, is in the table of results.
        axes.set_title(plain(f"{name} ({quantity.unit})" if quantity and 0 < len(quantity.unit) < 20 else name))
    return Picture(TRACE, caption, figure)


def _fix_margins(figure: Figure) -> None:
    """The panels are all alike, and fitting margins to their labels would take longer than drawing them."""
    width, height = figure.get_size_inches()
    figure.set_layout_engine(None)
    figure.subplots_adjust(0.75 / width, 0.45 / height, 1 - 0.2 / width, 1 - 0.5 / height, wspace=0.3, hspace=0.65)
