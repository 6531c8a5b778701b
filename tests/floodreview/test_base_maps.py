"""No test here fetches a tile: the test client loads no images."""

import pytest
from django.urls import reverse

from floodreview.communities.base_maps import set_map_settings

OWN = {"base_map": "own", "tiles_url": "https://{s}.tiles.example.org:8443/{z}/{x}/{y}.png", "tiles_credit": "<b>GIS"}


def images_allowed(response):
    [sources] = [each for each in response["Content-Security-Policy"].split("; ") if each.startswith("img-src")]
    return set(sources.split()[1:]) - {"'self'", "data:"}


@pytest.mark.usefixtures("blank_reports")
def test_only_a_maps_page_allows_the_host_of_its_base_map(draft, submit, browse, people, county, settings):
    settings.BASE_MAP_URL = "http://gis.example.org/{z}/{x}/{y}.png"
    client, page = browse(people.administrator), reverse("revision-map", args=[submit(draft()).pk, 1])
    assert images_allowed(client.get(page)) == {"http://gis.example.org"}
    client.post(reverse("community-map-settings", args=[county.slug]), OWN)
    assert images_allowed(shown := client.get(page)) == {"https://*.tiles.example.org:8443"}
    assert b"<b>GIS" not in shown.content and b"GIS" in shown.content
    assert images_allowed(client.get(county.get_absolute_url())) == set()
    set_map_settings(county, public_lookup=False, base_map="none")
    assert images_allowed(client.get(page)) == set()


@pytest.mark.parametrize(
    "address",
    [
        "",
        "http://tiles.example.org/{z}/{x}/{y}.png",
        "https://tiles.example.org; script-src */{z}/{x}/{y}",
        "https://tiles.example.org,other.example.org/{z}/{x}/{y}",
        "https://tiles.example.org\r\nX: y/{z}/{x}/{y}",
        "https://*/{z}/{x}/{y}",
        "https://{s}.org/{z}/{x}/{y}",
        "https://user:secret@tiles.example.org/{z}/{x}/{y}",
        "https://tiles.example.org/map.png",
        "https://tiles.example.org/{z}/{x}/{y}/{style}",
    ],
)
def test_a_tile_address_that_is_not_one_plain_host_is_refused(address, browse, people, county):
    page = reverse("community-map-settings", args=[county.slug])
    response = browse(people.administrator).post(page, OWN | {"tiles_url": address, "public_lookup": "on"})
    assert b"Give an address like" in response.content
    county.refresh_from_db()
    assert (county.base_map, county.public_lookup) == ("server", False)
