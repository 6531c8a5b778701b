"""Terrain that is a formula, so that its answers can be worked by hand."""

import numpy as np
from pyproj import CRS

from hydraulics.terrain.surface import Grid, Terrain


class Formula(Terrain):
    def __init__(self, height_ft, bounds, cell=2.0, system="EPSG:2223", unit_ft=1.0, datum="NAVD88"):
        self.height_ft, self.unit_ft, self.datum = height_ft, unit_ft, datum
        self.grid, self.system = Grid(0, 0, cell, 1, 1).over(bounds), system and CRS(system)

    def heights_ft(self, places):
        (x, y), (west, south, east, north) = np.transpose(places), self.grid.bounds
        return np.where((west <= x) & (x <= east) & (south <= y) & (y <= north), self.height_ft(x, y), np.nan)
