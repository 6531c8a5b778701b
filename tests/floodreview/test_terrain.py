"""Loading a community's terrain and an applicant's survey, through the pages."""

import io
import math
from pathlib import Path

import numpy as np
import pytest
import shapely
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image

from floodreview.parcels import land
from floodreview.reviews import current, services
from floodreview.reviews.models import Reassessment
from floodreview.studies.terrains import terrain_for
from floodreview.terrain.models import StoredTerrain, TerrainFile, Upload
from floodreview.terrain.stored import community_terrain
from hydraulics.core.errors import InputError
from hydraulics.maps.zones import Zone
from tests.terrains import NORTH, WEST, geotiff, load_terrain, plane

pytestmark = pytest.mark.usefixtures("blank_reports")

LIDAR = {"name": "Lidar", "height_unit": "ft", "datum": "NAVD88"}
SURVEY = LIDAR | {"name": "Topo", "system": "2223"}
INSIDE, BEYOND = (WEST + 120, NORTH - 120), (WEST + 300, NORTH - 200)


def sent(path):
    return SimpleUploadedFile(path.name, path.read_bytes())


def points(above_ft):
    corners = [(WEST + x, NORTH - y) for x in (100, 150) for y in (100, 150)]
    rows = [f"{x},{y},{plane(x, y) + above_ft}" for x, y in corners]
    return SimpleUploadedFile("topo.csv", "\n".join(["Easting,Northing,Elevation", *rows]).encode())


def above_plane(stored, *places):
    with stored.open() as terrain:
        return pytest.approx(terrain.heights_ft(np.array(places, float)) - plane(*np.transpose(places)), abs=1e-6)


def accept(client, address):
    return client.post(address, {"accept": Upload.objects.get().read_id}, follow=True)


@pytest.fixture
def admin(browse, people):
    return browse(people.administrator)


@pytest.fixture
def address(county):
    return reverse("terrain", args=[county.slug])


@pytest.fixture
def lidar(county, people, tmp_path):
    return load_terrain(county, people.administrator, geotiff(tmp_path / "lidar.tif"))


def test_questions_are_answered_without_sending_the_files_again(
    admin, address, county, tmp_path, django_capture_on_commit_callbacks
):
    page = admin.post(address, {"files": sent(geotiff(tmp_path / "a.tif"))}, follow=True)
    assert "name" in page.context["form"].errors and "We still have" in page.text
    page = admin.post(address, {"name": "Lidar"}, follow=True)
    assert "feet or meters" in page.context["form"].errors["height_unit"][0]
    page = admin.post(address, {"name": "Lidar", "height_unit": "m"}, follow=True)
    assert list(page.context["form"].errors) == ["datum"]
    assert "3,271.5 to 3,306.6 ft" in admin.post(address, LIDAR | {"height_unit": "m"}, follow=True).text
    wrong, waiting = Upload.objects.get().read_id, Upload.objects.get().files["a.tif"]
    wrong_file = TerrainFile.objects.first().file.name
    with django_capture_on_commit_callbacks(execute=True):
        assert "997.2 to 1,007.9 ft" in admin.post(address, LIDAR, follow=True).text
        assert "out of date" in admin.post(address, {"accept": wrong}, follow=True).text
        assert community_terrain(county.pk) is None
        assert "In force: Lidar" in accept(admin, address).text
    assert above_plane(community_terrain(county.pk), INSIDE) == [0]
    assert (StoredTerrain.objects.count(), TerrainFile.objects.count(), Upload.objects.count()) == (1, 2, 0)
    assert not default_storage.exists(waiting) and not default_storage.exists(wrong_file)


def test_added_tiles_share_the_earlier_files_and_must_agree_with_them(admin, address, county, lidar, tmp_path):
    given = LIDAR | {"adds": "on"}
    metric = geotiff(tmp_path / "b.tif", lambda x, y: plane(x, y) * 0.3048, west=WEST + 400)
    assert "not one terrain" in admin.post(address, given | {"files": sent(metric)}, follow=True).text
    admin.post(address, given | {"height_unit": "m"})
    admin.post(address, {"clear": "yes"})
    assert above_plane(lidar, INSIDE) == [0] and TerrainFile.objects.count() == 2
    admin.post(address, given | {"height_unit": "m", "files": sent(metric)})
    assert "2 tiles" in accept(admin, address).text
    both = community_terrain(county.pk)
    assert above_plane(both, INSIDE, (WEST + 400, NORTH - 50), (WEST + 700, NORTH - 50)) == [0, 0, 0]
    assert lidar.tiles.get() in both.tiles.all() and both.lowest_ft == lidar.lowest_ft
    assert not np.isnan(both.from_afar().read_ft(both.from_afar().grid)).any()


def test_the_community_s_page_leads_its_administrator_to_the_terrain(admin, address, county, browse, people):
    page = county.get_absolute_url()
    assert address in admin.get(page).text and address not in browse(people.reviewer).get(page).text


def test_the_preview_warns_of_terrain_that_is_elsewhere(admin, address, county, tmp_path):
    land.save_map(county, [Zone("X", False, shapely.box(-113, 32, -112, 33))], source="A map")
    for crs, warned in (("EPSG:2223", False), ("EPSG:2222", True)):
        page = admin.post(address, LIDAR | {"files": sent(geotiff(tmp_path / "a.tif", crs=crs))}, follow=True)
        assert ("outside the community's flood map" in page.text) == warned


def test_new_terrain_reopens_reviews_and_leaves_decided_applications_alone(
    draft, submit, people, county, lidar, tmp_path
):
    decided, waiting = submit(draft()), submit(draft())
    services.deny(application=decided, actor=people.administrator, given=services.Denial(revision=1, reasons="No"))
    current.assess_anew(waiting.submitted_revision)
    assert not Reassessment.objects.get(revision=waiting.submitted_revision).is_stale
    newer = load_terrain(county, people.administrator, geotiff(tmp_path / "b.tif"))
    assert Reassessment.objects.get(revision=waiting.submitted_revision).is_stale
    assert [terrain_for(each, each.submitted_revision).community for each in (decided, waiting)] == [lidar, newer]


def tile(client, application, zoom=17):
    west, south, east, north = terrain_for(application).survey.bounds
    x = int(((west + east) / 2 + 180) / 360 * 2**zoom)
    y = int((1 - math.asinh(math.tan(math.radians((south + north) / 2))) / math.pi) / 2 * 2**zoom)
    return client.get(reverse("application-terrain-tile", args=[application.pk, zoom, x, y])).content


def test_a_survey_is_the_applicant_s_own_until_it_is_sent_and_then_stays_with_its_revision(
    draft, submit, browse, people, county, lidar
):
    application, client, staff = draft(), browse(people.applicant), browse(people.reviewer)
    address = reverse("survey", args=[application.pk])
    assert "about 2.0 ft above" in client.post(address, SURVEY | {"files": points(2)}, follow=True).text
    assert terrain_for(application).survey is None
    assert "In use: Topo" in accept(client, address).text
    assert above_plane(terrain_for(application), INSIDE, BEYOND) == [2, 0]
    assert community_terrain(county.pk) == lidar

    first, seen = submit(application).submitted_revision, tile(client, application)
    services.request_changes(
        application=application, actor=people.reviewer, given=services.ChangeRequest(revision=1, reasons="More")
    )
    client.post(address, SURVEY | {"files": points(-3)})
    accept(client, address)
    assert above_plane(terrain_for(application), INSIDE) == [-3]
    assert above_plane(terrain_for(application, first), INSIDE) == [2]
    assert tile(staff, application) == seen != tile(client, application)
    for zoom in (11, 17):  # from the overview, and from its own cells
        assert set(np.unique(Image.open(io.BytesIO(tile(client, application, zoom))).getchannel("A"))) == {0, 255}
    client.post(address, {"remove": "yes"})
    assert terrain_for(application).key == lidar.key != terrain_for(application, first).key


def test_a_survey_on_another_datum_stands_alone_unless_a_shift_is_given(draft, browse, people, lidar):
    application, client = draft(), browse(people.applicant)
    address, given = reverse("survey", args=[application.pk]), SURVEY | {"datum": "NGVD29"}
    assert "used alone" in client.post(address, given | {"files": points(-2)}, follow=True).text
    accept(client, address)
    assert terrain_for(application).community is None
    assert "about 0.0 ft" in client.post(address, given | {"shift_ft": -2, "files": points(-2)}, follow=True).text
    accept(client, address)
    assert above_plane(site := terrain_for(application), INSIDE, BEYOND) == [-2, -2]
    assert site.datum == "NGVD29"


def test_storage_with_no_disk_is_cached_by_hash_and_checked(settings, county, people, tmp_path):
    settings.HOME = tmp_path
    settings.STORAGES = settings.STORAGES | {"default": {"BACKEND": "django.core.files.storage.InMemoryStorage"}}
    terrain = load_terrain(county, people.administrator, geotiff(tmp_path / "a.tif"))
    assert above_plane(terrain, INSIDE) == [0]
    default_storage.delete((row := terrain.tiles.get()).file.name)
    assert above_plane(terrain, INSIDE) == [0]
    Path(tmp_path, "cache", "terrain", row.sha256).unlink()
    with pytest.raises(InputError, match="missing or damaged"):
        above_plane(terrain, INSIDE)


def test_the_api_loads_terrain_with_no_preview(admin, county, tmp_path):
    address, path = reverse("api-community-import-terrain", args=[county.slug]), geotiff(tmp_path / "a.tif")
    job = admin.post(address, {"name": "Lidar", "files": sent(path)}).json()
    assert job["state"] == "failed" and "feet or meters" in job["message"]
    assert admin.post(address, LIDAR | {"files": sent(path)}).json()["state"] == "done"
    assert above_plane(community_terrain(county.pk), INSIDE) == [0]
