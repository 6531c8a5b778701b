"""The small map on a letter: the features that the page draws, placed for an SVG."""

import math
from dataclasses import dataclass
from typing import Any

import shapely
from shapely import Geometry

from floodreview.lookups import features
from floodreview.lookups.places import Place
from floodreview.parcels.models import MapEdition
from hydraulics.maps.lookup import Lookup
from hydraulics.study.corners import in_feet

WIDTH, HEIGHT = 496, 190  # points
_LETTER_WIDTH, _LINE_HEIGHT = 4, 10  # of a label
_FILLS = {
    "floodway": "#7f9fd6",
    "hazard": "#bfe3f2",
    "shaded": "#fbe3bd",
    "minimal": "#ffffff",
    "undetermined": "#e3efd3",
    "accepted-floodplain": "#8fd3d6",
    "accepted-floodway": "#4fa3b0",
}
_ACCEPTED = {f"accepted-{part}": f"Accepted {part} (not FEMA's)" for part in ("floodplain", "floodway")}
_STROKES = {  # color and width, in the order of drawing
    "zone": ("#6f96a8", 0.4),
    "accepted-floodplain": ("#00687d", 1),
    "accepted-floodway": ("#00687d", 0.4),
    "accepted-section": ("#00687d", 0.7),
    "parcel": ("#8d9297", 0.4),
    "stream": ("#005ea2", 1),
    "section": ("#5c4526", 0.7),
    "bfe-line": ("#5c4526", 0.4),
    "used-line": ("#54278f", 2),
    "place": ("#b50909", 2),
}


@dataclass(frozen=True)
class Label:
    x: float  # of its middle
    y: float
    words: str

    @property
    def width(self) -> float:
        return len(self.words) * _LETTER_WIDTH

    @property
    def left(self) -> float:
        return self.x - self.width / 2

    @property
    def top(self) -> float:
        return self.y - _LINE_HEIGHT / 2

    @property
    def box(self) -> Geometry:
        return shapely.box(self.left, self.top, self.left + self.width, self.top + _LINE_HEIGHT)


@dataclass(frozen=True)
class SmallMap:
    paths: list[dict[str, Any]]
    labels: list[Label]
    legend: list[tuple[str, str]]  # each fill that is used, and its meaning
    scale_ft: int
    scale_width: int
    width: int = WIDTH
    height: int = HEIGHT


def small_map(edition: MapEdition, place: Place, lookup: Lookup) -> SmallMap:
    height = HEIGHT - 50 * bool(lookup.map.accepted)  # whose rows must fit on the same page
    west, south, east, north = features.view_of(place.shape, lookup.lines)
    lon, lat = (west + east) / 2, (south + north) / 2
    east_ft, north_ft = in_feet([(lon, lat), (lon + 1, lat + 1)])[1]  # in a degree
    per_ft = min(WIDTH / ((east - west) * east_ft), height / ((north - south) * north_ft))
    across, up = WIDTH / 2 / per_ft / east_ft, height / 2 / per_ft / north_ft
    window = lon - across, lat - up, lon + across, lat + up

    def on_paper(shape: Any) -> Any:
        factors = per_ft * east_ft, -per_ft * north_ft
        return shapely.transform(shape, lambda xy: ((xy - (window[0], window[3])) * factors).round(1))

    drawn = features.features_in(edition.community_id, edition, window)["features"]
    drawn += [*lookup.lines, features.feature(place.shape, "place")]
    drawn.sort(key=lambda each: list(_STROKES).index(each["properties"]["kind"]))
    paths, labels, styles = [], [], set()
    for each in drawn:
        said, shape = each["properties"], on_paper(shapely.geometry.shape(each["geometry"]))
        (stroke, width), (style, _, no_edge) = _STROKES[said["kind"]], said.get("style", said["kind"]).partition(" ")
        fill = stroke if isinstance(shape, shapely.Point) else _FILLS.get(style, "none")
        paths.append({"d": _path(shape), "stroke": "none" if no_edge else stroke, "width": width, "fill": fill})
        styles.add(style)
    room = shapely.box(0, 0, WIDTH, height - 16).difference(on_paper(place.shape).buffer(4))  # 16 is for the scale
    for said in (each["properties"] for each in reversed(drawn)):
        if said.get("label") and said["spots"] and said["kind"] != "parcel":
            tried = (Label(at.x, at.y, said["label"]) for at in on_paper(shapely.points(said["spots"])))
            if label := next((each for each in tried if room.contains(each.box)), None):
                labels.append(label)
                room = room.difference(label.box)
    power = 10 ** math.floor(math.log10(most_ft := WIDTH / 5 / per_ft))
    scale_ft = int(max(times * power for times in (1, 2, 5) if times * power <= most_ft))
    legend = [(_FILLS[style], words) for style, words in (features.LEGEND | _ACCEPTED).items() if style in styles]
    return SmallMap(paths, labels, legend, scale_ft, round(scale_ft * per_ft), height=height)


def _path(shape: Geometry) -> str:
    shape = shape.buffer(2.5) if isinstance(shape, shapely.Point) else shape
    parts = shapely.get_parts(shape)
    lines = shapely.get_rings(parts) if shapely.area(shape) else parts
    return "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in line.coords) + "Z" * line.is_closed for line in lines)
