"""An official imports the county's map, and looks behind a study."""

import json
import os
import subprocess

from playwright.sync_api import expect

from tests.browser.steps import fill, press, sign_in
from tests.maps import PARCELS, ZONES, as_geojson, as_shapefile, zipped


def test_the_audit_the_changes_the_band_and_the_map(new_server, new_page, look, floodreview, tmp_path, pytestconfig):
    address = new_server
    environment = os.environ | {"FLOODREVIEW_HOME": str(tmp_path / "home"), "PYTHONPATH": str(pytestconfig.rootpath)}
    seed = "from tests.browser.located import seed; seed()"
    subprocess.run([floodreview, "manage", "shell", "-c", seed], env=environment, check=True)
    page = new_page(address)
    sign_in(page, "administrator")

    press(page, "Parcels")
    press(page, "Import a map")
    for kind, name, data in (
        ("parcels", "a.zip", zipped(as_shapefile(PARCELS))),
        ("zones", "b.json", as_geojson(ZONES)),
    ):
        page.get_by_label("Map file").set_input_files({"name": name, "mimeType": "", "buffer": data})
        fill(page, {"The file holds": kind})
        press(page, "Import")
    expect(page.get_by_text("Flood zones imported: 3.")).to_be_visible()
    look(page, "map-import")

    press(page, "Review queue")
    press(page, "Benches")
    page.get_by_role("heading", name="How sure is it").scroll_into_view_if_needed()
    expect(page.get_by_text("Chance that the base flood reaches the floor")).to_be_visible()
    look(page, "review-audited")
    for link, name in (
        ("What changed since revision 1", "since"),
        ("What the work changes", "changes"),
        ("The band at every section", "band"),
        ("The model, section by section", "audit"),
    ):
        press(page, link)
        look(page, name)
        page.go_back()

    press(page, "The model, section by section")
    page.locator("[data-audit=channel-roughness]").get_by_role("link", name="1").click()
    expect(page.get_by_alt_text("Cross section 1,")).to_be_in_viewport()
    press(page, "Open the map")
    page.locator(".map .building").hover()
    expect(page.get_by_role("tooltip")).to_contain_text("<i>House</i>, base flood")
    look(page, "map")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download as GeoJSON").click()
    assert json.loads(download.value.path().read_text())["units"] == "longitude and latitude"
