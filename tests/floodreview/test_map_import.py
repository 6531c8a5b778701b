"""Importing FEMA's map, its editions, and what a new one changes."""

import csv
import datetime
import io
import json

import pytest
import shapely
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.db import connection
from django.urls import reverse

from floodreview.jobs.models import Job
from floodreview.jobs.running import RefusedError
from floodreview.parcels import changes, land
from floodreview.parcels.answers import look_up_in
from floodreview.parcels.models import MapChange, MapEdition, MapPiece, Parcel
from floodreview.permits.models import Permit
from floodreview.reviews import services
from hydraulics.core.errors import InputError
from hydraulics.formats.gis import Lot, read_map
from hydraulics.maps.zones import Zone
from tests.cases import at, documented, permit
from tests.map_files import area, as_shapefiles, download, on_earth, opened, state, write_database
from tests.maps import ZONES, as_geojson, zipped
from tests.processes import Processes

WET, EDGE, DRY = (on_earth(area(west, 0, west + 50, 100)) for west in (150, 230, 900))


def features(layers):
    return read_map(opened(as_shapefiles(layers)))


def widened():
    """The flood is a foot higher, and reaches 70 ft farther."""
    layers = download(rise_ft=1)
    floodway, (fringe, _), (dry, _) = layers["S_FLD_HAZ_AR"]
    return layers | {"S_FLD_HAZ_AR": [floodway, (fringe, area(120, -900, 290, 900)), (dry, area(290, -900, 2000, 900))]}


@pytest.fixture
def town(county):
    lots = [Lot("1", "=1 Wash Rd", "", WET), Lot("2", "2 <b>Wash</b> Rd", "", EDGE), Lot("3", "3 Hill Rd", "", DRY)]
    land.save_parcels(county, lots)
    return land.save_map(county, features(download()), source="first.zip")


@pytest.fixture
def upload(browse, people, county):
    client = browse(people.administrator)

    def send(data, name="map.zip", agree=True, **more):
        data = zipped(as_shapefiles(data)) if isinstance(data, dict) else data
        given = {"community": county.pk, "kind": "zones", "files": SimpleUploadedFile(name, data), **more}
        page = client.post(reverse("parcels-import-map"), given, follow=True)
        return client.post(page.request["PATH_INFO"], follow=True) if agree and "This replaces" in page.text else page

    return send


def test_a_whole_download_is_imported_from_the_page_and_answers(upload, county):
    page = upload(download()).text
    assert "Flood zones imported: 3. Cross sections and BFE lines: 4. Stream lines: 2. Panels: 1." in page
    assert "In force" in page and "map.zip" in page
    answer = look_up_in(county, WET)
    assert (answer.zone, answer.bfe_ft, answer.panel, answer.map.datum_shift_ft) == ("AE", 101, "04999C0001A", 2.1)
    assert land.atlas(land.map_of(county.pk)).around((-180, -90, 180, 90)).features == list(features(download()))


def test_a_states_geodatabase_is_cut_to_the_community_or_to_its_parcels(upload, town, county, tmp_path):
    folder = write_database(tmp_path / "NFHL_04.gdb", state())
    data = zipped({f"NFHL_04.gdb/{each.name}": each.read_bytes() for each in folder.iterdir()})
    assert "cut to a rectangle around your parcels" in upload(data, agree=False).text
    assert "Sample, City of (040888)" in upload(data, fema_community="Sample").text
    assert look_up_in(county, WET).zone is None and "No longer mapped" in str(list(MapChange.objects.all()))
    refused = upload(data, fema_community="Nowhere").text
    assert "no community “Nowhere”" in refused and 'value="Nowhere"' in refused


def test_the_preview_says_what_a_thinner_map_would_lose(upload, town, county):
    page = upload(as_geojson(ZONES), "a.json", agree=False).text
    assert "lacks what that one has: cross sections and BFE lines, stream lines, panels, map revisions" in page
    assert list(MapEdition.objects.all()) == [town]


def test_a_map_with_no_zones_does_not_take_the_place_of_one(upload, town):
    assert "No flood zone was found" in upload({"S_XS": download()["S_XS"]}).text
    assert list(MapEdition.objects.all()) == [town]


def many_zones(then):
    yield from [Zone("A", False, WET)] * 600
    then()


def test_an_edition_is_unseen_until_it_is_whole_and_a_fault_leaves_nothing(town, county):
    pieces = MapPiece.objects.count()

    def fail():
        assert MapPiece.objects.count() > pieces and land.map_of(county.pk) == town
        raise InputError("Cut short.")

    with pytest.raises(InputError):
        land.save_map(county, many_zones(fail), source="")
    assert (MapEdition.objects.count(), MapPiece.objects.count()) == (1, pieces)


def test_no_lock_is_held_while_files_are_read(transactional_db, county):
    def lots():
        yield from (Lot(str(number), "", "", WET) for number in range(200))
        held.append(connection.in_atomic_block)

    held = []
    land.save_map(county, many_zones(lambda: held.append(connection.in_atomic_block)), source="")
    land.save_parcels(county, lots())
    assert held == [False, False] and Parcel.objects.count() == 200


def test_a_later_import_clears_away_one_that_is_unfinished(county):
    with pytest.raises(RefusedError, match="Another import"):
        land.save_map(county, many_zones(lambda: land.save_map(county, features(download()), source="b")), source="a")
    assert (MapEdition.objects.get().source, MapPiece.objects.count()) == ("b", 11)


def test_parcels_with_a_fault_late_in_the_file_change_nothing(town, county):
    def lots():
        yield from (Lot(str(number), "Moved", "", DRY) for number in range(200))
        raise InputError("Cut short.")

    with pytest.raises(InputError):
        land.save_parcels(county, lots())
    land.save_parcels(county, [Lot("3", "", "Example Owner 3", WET)])
    assert [(each.address, each.shape) for each in Parcel.objects.all()][::2] == [
        ("=1 Wash Rd", WET),
        ("3 Hill Rd", WET),
    ]
    assert Parcel.objects.count() == 3


def test_a_parcel_is_found_by_its_place_and_only_in_its_community(town, county):
    triangle = shapely.Polygon(EDGE.exterior.coords[:3])
    land.save_parcels(county, [Lot("4", "", "", triangle)])
    inside, beside = triangle.centroid, EDGE.difference(triangle).centroid
    assert [land.parcel_at(county.pk, each.x, each.y).number for each in (inside, beside)] == ["4", "2"]
    assert land.parcel_at(county.pk, -100, 40) is None and land.parcel_at(county.pk + 1, inside.x, inside.y) is None


def test_an_earlier_edition_can_still_be_drawn(town, county):
    land.save_map(county, features(widened()), source="second.zip")

    def zones_under(**edition):
        return [each.name for each in land.land_of(county.pk, "2", **edition).zones if each.outline.intersects(EDGE)]

    assert (zones_under(), zones_under(edition=town.pk)) == (["AE"], ["X"])


def test_a_new_map_lists_the_parcels_whose_answer_changed(upload, town, browse, people, county):
    page = upload(widened()).text
    assert "Parcels whose answer changed with the new map: 2." in page and "Flood zones imported: 3." in page
    assert page.index("Now in the flood hazard area</div>") < page.index("Higher flood</div>")
    assert "<strong>BFE 102.00 ft NAVD 88</strong>" in page and "3 Hill Rd" not in page and "<b>Wash" not in page

    client = browse(people.reviewer)
    assert reverse("map-changes", args=[county.slug]) in client.get(reverse("parcels")).text
    assert "=1 Wash Rd" not in client.get(reverse("map-changes", args=[county.slug]), {"kind": "2"}).text
    file = client.get(reverse("map-changes-file", args=[county.slug])).getvalue().decode("utf-8-sig")
    columns = "parcel", "address", "old_zone", "new_zone", "old_bfe_ft", "new_bfe_ft", "new_floodway"
    assert [[row[name] for name in columns] for row in csv.DictReader(io.StringIO(file))] == [
        ["2", "2 <b>Wash</b> Rd", "X", "AE", "", "102.0", "no"],
        ["1", "'=1 Wash Rd", "AE", "AE", "101.0", "102.0", "no"],
    ]
    elsewhere = reverse("map-changes", args=["elsewhere"]), {"edition": land.map_of(county.pk).pk}
    assert browse(people.outsider).get(*elsewhere).status_code == 404


def test_it_lists_open_permits_and_applications_and_no_others(
    blank_reports, upload, county, draft, submit, people, monkeypatch
):
    def application(parcel, **building):
        return draft(
            at(documented(permit("arizona", lowest_floor_ft=105, equipment_ft=105, **building)), parcel=parcel)
        )

    def approved(parcel):
        given = services.Approval(revision=1, reasons="A sealed copy is on file.")
        services.approve(application=(found := submit(application(parcel))), actor=people.administrator, given=given)
        return found

    issued, expired = approved("1"), approved("2")
    monkeypatch.setattr(
        Permit, "expires_on", property(lambda each: datetime.date(2000 + 900 * (each.application == issued), 1, 1))
    )
    under_review, unsent = submit(application("2")), application("1")
    submit(application("3"))
    # The map does not hold this parcel, so only the footprint can tell.
    drawn = submit(application("99", footprint=list(on_earth(area(240, 20, 270, 60)).exterior.coords)[:-1]))
    land.save_parcels(county, [Lot("1", "", "", WET), Lot("2", "", "", EDGE), Lot("3", "", "", DRY)])
    land.save_map(county, features(download()), source="first.zip")

    page = upload(widened())
    listed = {row["change"].application: row["change"].work for row in page.context["applications"]}
    assert listed.keys() == {issued, under_review, drawn} and listed[drawn] and not listed[issued]
    assert "Open permits and applications whose answer changed: 3." in page.text
    assert unsent.number not in page.text and expired.number not in page.text


def test_a_comparison_goes_on_from_where_it_stopped(town, county, browse, people):
    land.save_parcels(county, [Lot("far", "", "", on_earth(area(-20_000, -20_000, -19_000, -19_000)))])
    new, stale = land.save_map(county, features(widened()), source=""), land.map_of(county.pk)
    for _ in range(2):
        assert not changes.compare(new, lambda share: None, deadline=0)
    with pytest.raises(RefusedError):
        changes.compare(stale, lambda share: None)
    client, address = browse(people.reviewer), reverse("map-changes", args=[county.slug])
    assert "is not finished" in client.get(reverse("map-changes-file", args=[county.slug]), follow=True).text
    assert "changed with the new map: 2." in client.post(address, follow=True).text


def test_the_api_imports_with_no_preview(town, county, browse, people):
    client, address = browse(people.administrator), reverse("api-community-import-map", args=[county.slug])
    file = SimpleUploadedFile("a.zip", zipped(as_shapefiles(widened())))
    started = client.post(address, {"kind": "zones", "files": file})
    assert (started.status_code, started.json()["state"]) == (202, "done")
    assert look_up_in(county, EDGE).zone == "AE" and MapChange.objects.count() == 2
    assert [client.post(address, given).status_code for given in ({"kind": "zones"}, {"kind": "x"})] == [400, 400]
    assert Job.objects.count() == 2


def test_the_operator_imports_from_a_folder(town, county, tmp_path, capsys):
    call_command("import_map", county.slug, write_database(tmp_path / "new.gpkg", widened()))
    assert "changed with the new map: 2." in capsys.readouterr().out
    with pytest.raises(CommandError, match="no such file"):
        call_command("import_map", county.slug, tmp_path / "none.zip", "--parcels")


def test_released_zones_become_the_first_edition_and_a_backup_carries_it(tmp_path):
    server = Processes(tmp_path / "home")
    server.run("python", "-m", "tests.releases.old_map", "store", tmp_path / "old.zip")
    restored = Processes(tmp_path / "restored")
    restored.run("floodreview", "restore", tmp_path / "old.zip")
    found = json.loads(restored.run("python", "-m", "tests.releases.old_map", "use"))
    assert found.pop("pieces") > 5
    assert found == {"imported": "2020-01-02", "zones": 2, "parcel": "7", "zone": "AE", "floodway": True}
