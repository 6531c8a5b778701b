import pytest
import shapely

from floodreview.parcels import land, tables
from floodreview.parcels.models import Parcel
from floodreview.parcels.search import find_parcels
from hydraulics.formats.gis import Lot
from tests.examples import example

SQUARE = shapely.box(-112, 33, -111.999, 33.001)
ADDRESSES = {
    "100-1": "12 N Main St",
    "100-2": "12 SOUTH MAIN STREET",
    "100-3": "112 N Main St",
    "100-4": "12 Oak Hill Rd",
    "100-5": "14 Oak St, Dry Creek, AZ 85001",
    "100-6": "7-9 E St NW",
    "100-7": "30 Cañon View Dr #1",
    "100-8": "30 Cañon View Dr #2",
    "100-9": "400 W 5th Ave",
    "101-1": "55 Camino Real",
    "101-2": "8 E St. John's Rd",
}
FOUND = {
    "12 north main street": "100-1",
    "12 N. Main St., Dry Creek, AZ 85001-1234": "100-1",
    "12 s main": "100-2",
    "12 Main St": "100-1 100-2",
    "12 W Main St": "",
    "12 N Main Rd": "",
    "2 N Main St": "",
    "main": "100-1 100-3 100-2",
    "12": "100-1 100-2 100-4",
    "12 Oak Hill Road": "100-4",
    "12 Oak St": "",
    "14 Oak Hill Rd": "",
    "14 oak": "100-5",
    "9 E Street N.W.": "100-6",
    "9 E St NE": "",
    "30 canon view drive": "100-7 100-8",
    "30 Canon View Dr, Apt 2": "100-8",
    "400 West Fifth Avenue": "100-9",
    "55 camino real dry creek az": "101-1",
    "8 Saint Johns Road": "101-2",
    " 100 4 ": "100-4",
    "1004": "100-4",
    "Example Owner": "",
    "%": "",
    "\0": "",
}


def numbers(county, typed):
    return " ".join(each.number for each in find_parcels(county.pk, typed))


def test_an_address_is_found_however_it_is_typed_and_never_as_another(county):
    land.save_parcels(county, [Lot(number, address, "Example Owner", SQUARE) for number, address in ADDRESSES.items()])
    assert {typed: numbers(county, typed) for typed in FOUND} == FOUND


@pytest.mark.usefixtures("blank_reports")
def test_what_came_from_an_application_is_not_found_until_the_community_gives_it(county, draft, submit):
    study = example("published")
    study["site"] |= {"parcel": "7-7", "address": "7 Secret Ln"}
    application = draft(study)
    assert numbers(county, "7-7") == ""
    submit(application)
    assert numbers(county, "7-7") == numbers(county, "7 Secret Ln") == ""

    land.save_parcels(county, [Lot("7-7", "", "", SQUARE)])
    tables.read_parcels(county, "number,owner\n7-7,Example Owner 7").save()
    Parcel.objects.get().correct(address="7 Secret Ln", owner="Example Owner 8")
    [parcel] = find_parcels(county.pk, "7-7")
    assert (parcel.address, parcel.public_address, numbers(county, "7 Secret Ln")) == ("7 Secret Ln", "", "")

    tables.read_parcels(county, "number,address\n7-7,7 Secret Ln").save()
    assert numbers(county, "7 Secret Lane") == "7-7"
    Parcel.objects.get().correct(address="9 Open Rd")
    assert (numbers(county, "7 Secret Lane"), numbers(county, "9 Open Rd")) == ("", "7-7")
