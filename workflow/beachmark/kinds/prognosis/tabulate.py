"""The built-in cylinder's table of stress intensity factors."""

from itertools import product

import pandas as pd

from beachmark.kinds.prognosis.settings import Settings
from beachmark.physics.cracks.cylinder import intensities, tip_cell
from beachmark.tables import units

_REFINEMENTS = (1, 2, 4)


def tabulate(settings: Settings) -> dict[str, list[float]]:
    """The model is linear, so each mesh is solved once and scaled to every load."""
    cylinder, unit = settings.intensity.cylinder, settings.unit("length")
    assert cylinder is not None
    inner, outer, arm = (
        units.magnitude(each, unit) for each in (cylinder.inner_radius, cylinder.outer_radius, cylinder.arm)
    )
    # A newton-millimetre is 1 MPa mm³.
    torque = units.convert(1.0, settings.unit("load"), "N*mm") * units.convert(1.0, "mm", unit) ** 3
    scale, rows = torque / settings.intensity_scale(), []
    for length, refinement in product(settings.intensity.lengths, _REFINEMENTS):
        opening, tearing = intensities(inner, outer, length, refinement, cylinder.poisson)
        size = tip_cell(inner, outer, length) / refinement
        for load in settings.intensity.loads:
            rows.append((length, load, size, scale * load * opening / arm, scale * load * tearing))
    return pd.DataFrame(rows, columns=["length", "load", "element_size", "mode1", "mode3"]).to_dict("list")
