"""The tiles that lie under a community's maps. Visitors' browsers fetch them, and the server never does."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from urllib.parse import urlsplit

from csp.decorators import csp_update
from django.conf import settings
from django.http import HttpRequest, HttpResponseBase

from floodreview.communities.models import Community
from hydraulics.core.errors import FieldError

SERVERS, NONE, OWN = "server", "none", "own"

# The host goes into a response's header, so it may hold nothing but a host's own characters.
_TILES = re.compile(
    r"https://(\{s\}\.)?([a-z\d-]+\.)+[a-z\d-]+(:\d{1,5})?/(\{([sxyzr]|-y)\}|[\w./~%?&=:,@+-])+",
    re.ASCII | re.IGNORECASE,
)


@dataclass(frozen=True)
class BaseMap:
    name: str
    url: str = ""
    credit: str = ""
    closest_zoom: int = 18  # past it the last tiles are enlarged

    @property
    def origin(self) -> str:
        parts = urlsplit(self.url.replace("{s}", "*"))
        return f"{parts.scheme}://{parts.netloc}" if parts.netloc else ""


_USGS = "https://basemap.nationalmap.gov/arcgis/rest/services/{}/MapServer/tile/{{z}}/{{y}}/{{x}}"
_PUBLIC = {
    "usgs-imagery": BaseMap(
        "Aerial photographs, from USGS", _USGS.format("USGSImageryOnly"), "USGS The National Map", 16
    ),
    "usgs-topo": BaseMap("Topographic map, from USGS", _USGS.format("USGSTopo"), "USGS The National Map", 16),
    "openstreetmap": BaseMap(
        "Streets, from OpenStreetMap",
        "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
        "© OpenStreetMap contributors, openstreetmap.org/copyright",
        19,
    ),
}


def offered(community: Community) -> dict[str, BaseMap]:
    servers = "The server's own" + " (it has none)" * (not settings.BASE_MAP_URL)
    return {
        SERVERS: BaseMap(servers, settings.BASE_MAP_URL, settings.BASE_MAP_CREDIT),
        NONE: BaseMap("None"),
        **_PUBLIC,
        OWN: BaseMap("Our own tiles", community.tiles_url, community.tiles_credit),
    }


def base_map_of(community: Community) -> BaseMap:
    return offered(community)[community.base_map]


def set_map_settings(
    community: Community, *, public_lookup: bool, base_map: str = SERVERS, tiles_url: str = "", tiles_credit: str = ""
) -> None:
    """`base_map` is a key of `offered`. The address and credit are those of the community's own tiles."""
    if base_map not in offered(community):
        raise FieldError("Choose one of the base maps listed.", "base_map")
    if base_map == OWN or tiles_url:
        if not (_TILES.fullmatch(tiles_url) and all(mark in tiles_url for mark in ("{z}", "{x}", "y}"))):
            raise FieldError("Give an address like https://tiles.example.gov/{z}/{x}/{y}.png.", "tiles_url")
        if not tiles_credit:
            raise FieldError("Say who made the tiles. It is printed on each map.", "tiles_credit")
    community.public_lookup, community.base_map = public_lookup, base_map
    community.tiles_url, community.tiles_credit = tiles_url, tiles_credit
    community.save(update_fields=["public_lookup", "base_map", "tiles_url", "tiles_credit"])


def allow_tiles(request: HttpRequest, base_map: BaseMap) -> None:
    """Let the page that answers this request load images from the base map's host."""
    request.tile_origin = base_map.origin  # type: ignore[attr-defined]


def tiles_are_allowed(get_response: Callable[[HttpRequest], HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """The middleware behind `allow_tiles`."""

    def handle(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        origin = getattr(request, "tile_origin", "")
        return csp_update({"img-src": [origin]})(lambda _: response)(request) if origin else response

    return handle
