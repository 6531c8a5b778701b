"""Terrain for the eye: a picture of the whole, and tiles for the maps in the browser."""

import base64
import io
import math
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Protocol

import numpy as np
from django.http import Http404, HttpRequest, HttpResponse
from PIL import Image

from hydraulics.core.units import Array
from hydraulics.maps import earth
from hydraulics.maps.flood_map import Bounds
from hydraulics.terrain.layers import moved, overlap
from hydraulics.terrain.shading import contour_ink, hillshade
from hydraulics.terrain.surface import Terrain

_TILE = 256
_MOST_ZOOM = 22
_MOST_CELLS_TO_A_PIXEL = 8  # on a side. Further out, the overview is drawn
_EQUATOR_FT = 131_479_714
_CONTOURS_FT = {14: 10, 15: 5, 16: 2}  # by zoom, and 1 ft closer in; terrain.js says the same in its note
_BROWN = np.array([120, 72, 20])


class Shown(Protocol):
    @property
    def key(self) -> str: ...
    @property
    def bounds(self) -> Bounds: ...
    @property
    def cell_ft(self) -> float: ...
    def open(self) -> AbstractContextManager[Terrain]: ...
    def from_afar(self) -> Terrain: ...


def whole(shown: Shown) -> str:
    """As an address that holds the picture itself, with north up."""
    terrain = shown.from_afar()
    heights_ft = terrain.read_ft(terrain.grid)
    relief_ft = np.ptp(known) if len(known := heights_ft[~np.isnan(heights_ft)]) else 0
    interval_ft = next((each for each in (1, 2, 5, 10, 20, 50, 100) if relief_ft <= 25 * each), 500)
    png = _png(heights_ft, terrain.grid.cell * terrain.unit_ft, interval_ft)
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"


def tile(request: HttpRequest, shown: Shown | None, zoom: int, x: int, y: int) -> HttpResponse:
    """One square of a web map. A browser may keep it if its address names the ground, as `?of=` and its key."""
    if not shown or zoom > _MOST_ZOOM or max(x, y) >= 2**zoom:
        raise Http404
    pixels = (np.arange(-1, _TILE + 1) + 0.5) / _TILE  # with one more all round, for the slopes at its edges
    longitudes = (x + pixels) / 2**zoom * 360 - 180
    latitudes = np.degrees(np.arctan(np.sinh(np.pi * (1 - 2 * (y + pixels) / 2**zoom))))
    pixel_ft = _EQUATOR_FT * math.cos(math.radians(latitudes.mean())) / 2**zoom / _TILE
    heights_ft = np.full((len(pixels), len(pixels)), np.nan)
    if overlap(shown.bounds, (longitudes[0], latitudes[-1], longitudes[-1], latitudes[0])):
        with _at_scale(shown, pixel_ft) as terrain:
            places = np.stack(np.meshgrid(longitudes, latitudes), axis=-1).reshape(-1, 2)
            places = moved(places, earth.system(earth.LONGITUDE_LATITUDE), terrain.system)
            heights_ft = terrain.heights_ft(places).reshape(heights_ft.shape)
    interval_ft = _CONTOURS_FT.get(zoom, 1) if zoom >= min(_CONTOURS_FT) else None
    kept = "private, max-age=604800" if request.GET.get("of") == shown.key else "private, no-cache"
    png = _png(heights_ft, pixel_ft, interval_ft, margin=1)
    return HttpResponse(png, content_type="image/png", headers={"Cache-Control": kept})


@contextmanager
def _at_scale(shown: Shown, pixel_ft: float) -> Iterator[Terrain]:
    is_close = pixel_ft <= _MOST_CELLS_TO_A_PIXEL * shown.cell_ft
    with shown.open() if is_close else nullcontext(shown.from_afar()) as terrain:
        yield terrain


def _png(heights_ft: Array, cell_ft: float, interval_ft: float | None, margin: int = 0) -> bytes:
    gray = np.nan_to_num(hillshade(heights_ft, cell_ft))[..., None] * 190 + 100
    ink = 0.7 * contour_ink(heights_ft, interval_ft)[..., None] if interval_ft else np.zeros(1)
    colors = gray.clip(0, 255) * (1 - ink) + _BROWN * ink
    image = Image.fromarray(np.dstack([colors, 255 * ~np.isnan(heights_ft)]).astype(np.uint8))
    image.crop((margin, margin, image.width - margin, image.height - margin)).save(
        png := io.BytesIO(), "PNG", compress_level=3
    )
    return png.getvalue()
