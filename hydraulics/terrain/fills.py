"""The proposed fill, standing on terrain."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Geometry

from hydraulics.core.units import Array
from hydraulics.study.document import Study
from hydraulics.study.layout import Layout
from hydraulics.study.works import Fill
from hydraulics.terrain.lines import from_earth
from hydraulics.terrain.placing import Placed
from hydraulics.terrain.surface import Grid, Terrain


@dataclass(frozen=True)
class Pad:
    fill: Fill
    toe: Geometry
    unit_ft: float

    def raised(self, grid: Grid, ground_ft: Array) -> Array:
        """It climbs from its toe at its side slope. With none given its sides are vertical."""
        if not shapely.box(*grid.bounds).intersects(self.toe):
            return ground_ft
        x, y = np.meshgrid(*grid.centers)
        under, top_ft, ground_ft = shapely.contains_xy(self.toe, x, y), self.fill.top_ft, ground_ft.copy()
        inward_ft = shapely.distance(shapely.boundary(self.toe), shapely.points(x[under], y[under])) * self.unit_ft
        climb_ft = inward_ft / self.fill.side_slope if self.fill.side_slope else np.inf
        ground_ft[under] += np.clip(top_ft - ground_ft[under], 0, climb_ft)
        return ground_ft


def pads_of(study: Study, terrain: Terrain, at_site: Sequence[Placed]) -> tuple[list[Pad], list[str]]:
    """Each fill by its footprint, or else by its stations; and the names of those that have no place."""
    layout, cuts = Layout(study), {each.result.name: each.cut for each in at_site}
    middles = dict(zip(cuts, np.gradient([each.middle for each in at_site], axis=0), strict=True)) if cuts else {}
    pads, unplaced = [], []
    for fill in (each for each in study.fills if each.obstructs):
        if fill.shape and terrain.system:
            pads.append(Pad(fill, from_earth(terrain, fill.shape), terrain.unit_ft))
        elif (at := layout.footprint(fill)) and at.span_ft and fill.length_ft and fill.section in cuts:
            left, right = (cuts[fill.section].at(station) for station in at.span_ft)
            square = np.array([left[1] - right[1], right[0] - left[0]])
            down = square * np.sign(square @ middles[fill.section]) / (np.hypot(*square) or 1) / terrain.unit_ft
            top, bottom = down * -fill.offset_ft, down * (fill.length_ft - fill.offset_ft)
            pads.append(
                Pad(fill, shapely.Polygon([left + top, right + top, right + bottom, left + bottom]), terrain.unit_ft)
            )
        else:
            unplaced.append(fill.name)
    return pads, unplaced
