"""Neighbors found by position, in the demo's town, and beside places that staff have typed."""

import pytest
from django.urls import reverse

from floodreview.demo import ground, town
from floodreview.parcels import land
from floodreview.permits import library
from floodreview.permits import services as permits
from floodreview.studies import assessing
from floodreview.studies.models import Position
from tests.cases import at
from tests.floodreview import test_facts
from tests.floodreview.test_facts import fill, lot, still_open, today

pytestmark = pytest.mark.usefixtures("blank_reports")
office = test_facts.office

LOWER = "accepted-elevations"
# Numbers grow upstream. Those on Double Dry Creek are 200 ft apart, and those on Small Wash, which has no line, 130 ft.
CREEK, SMALL_WASH, LARGE_WASH = "104-22-0{:02d}".format, "305-61-0{:02d}".format, "113-08-0{:02d}".format


@pytest.fixture
def import_town(county):
    def save():
        land.save_map(county, town.features(), source=town.SOURCE)
        land.save_parcels(county, town.lots())

    return save


def house(parcel, bfe_ft, footprint=None):
    data = at(lot(parcel, bfe_ft=bfe_ft, floor_ft=bfe_ft + 1), zone="A", mapped_floodway="none")
    data["buildings"][0] |= {"equipment_ft": bfe_ft + 5, "footprint": footprint or ()}
    return data


def on_the_creek(station_ft):
    plot = ground.DOUBLE_DRY_CREEK.course.block(station_ft - 20, station_ft + 20, 250, 290)
    return list(ground.on_earth(plot).exterior.coords)[:-1]


@pytest.fixture
def asked(draft):
    """Of a draft, as its applicant sees it."""

    def questions(data):
        application = draft(data)
        return {each.id for each in assessing.assess_draft(application, assessing.build_study(application)).questions}

    return questions


def test_a_low_study_is_questioned_beside_a_higher_permit_and_nowhere_else(office, import_town, asked):
    import_town()
    higher = office.receive(house(CREEK(13), 108, on_the_creek(2100)))
    beside = office.receive(house(CREEK(15), 100))
    assert LOWER not in still_open(beside)  # a pending study is no fact
    office.approve(higher)
    assert LOWER in still_open(beside)
    assert LOWER in asked(at(house("mistyped", 100), address="11 Double Dry Creek Road"))
    assert LOWER in asked(house(CREEK(23), 100))  # far upstream, where the flood cannot be lower
    assert LOWER not in asked(house(CREEK(23), 115))
    assert LOWER not in asked(house(CREEK(7), 100, on_the_creek(1450)))  # well downstream
    assert LOWER not in asked(house(SMALL_WASH(1), 100))

    # A footprint 100 ft downstream leaves room for a foot of fall, and the whole parcel for three.
    assert LOWER not in asked(house(CREEK(11), 106))
    assert LOWER in asked(house(CREEK(11), 106, on_the_creek(1980)))
    assert LOWER in asked(house(CREEK(15), 100, on_the_creek(1000)))  # drawn far off its parcel
    office.revoke(higher)
    assert LOWER not in still_open(beside)


def test_in_a_zone_with_no_line_the_direction_is_allowed_for(office, import_town, asked):
    import_town()
    office.approve(office.receive(house(SMALL_WASH(9), 108)))
    assert [LOWER in asked(house(SMALL_WASH(11), ft)) for ft in (100, 106)] == [True, False]
    assert LOWER not in asked(house(SMALL_WASH(21), 100))


def test_an_import_places_earlier_permits(office, import_town, county, django_capture_on_commit_callbacks):
    higher, low = office.approve(office.receive(house(CREEK(13), 108))), office.receive(house(CREEK(15), 100))
    assert LOWER not in still_open(low)
    with django_capture_on_commit_callbacks(execute=True):
        import_town()
    assert Position.objects.get().revision == higher.submitted_revision
    Position.objects.all().delete()  # as in a database from before positions were kept
    assert LOWER in still_open(low)

    page = office.client.get(low.get_absolute_url()).text
    assert "From the parcel, FEMA&#x27;s map places it on Double Dry Creek, at station 2," in page
    assert "ft downstream" in page and "Place on a stream" not in page
    assert "Place on a stream" not in office.client.get(reverse("approve", args=[low.pk])).text
    page = office.client.get(reverse("permit-library", args=[county.slug])).text
    assert "Double Dry Creek (1)" in page and "The map, from the parcel" in page


def test_typed_stations_are_set_only_against_each_other(office, import_town, people):
    def locate(application, station_ft, stream="double dry creek"):
        given = permits.Place(stream=stream, station_ft=station_ft)
        permits.locate(application=application, actor=people.reviewer, given=given)
        return application

    import_town()
    off_the_map = office.approve(locate(office.receive(house("1", 108)), 1900))
    low = office.receive(house(CREEK(11), 100))  # at 1,900 ft too, but by the map
    assert LOWER not in still_open(low) and today(low).facts.stream.permits[0].number == off_the_map.permit.number
    assert LOWER in still_open(locate(low, 1900))
    assert LOWER not in still_open(locate(low, 50))

    office.approve(locate(office.receive(house(CREEK(9), 108)), None))  # the map still relates these two
    assert LOWER in still_open(low)
    assert LOWER not in still_open(locate(low, None, "A ditch that the map lacks"))
    import_town()
    assert LOWER not in still_open(low)


def test_rises_add_up_over_a_stream_however_its_permits_were_placed(office, import_town, county):
    def rising(parcel, stream=None):
        return office.receive(at(fill(parcel), zone="A"), stream)

    def permits_counted(application):
        return round(today(application).facts.stream.permitted_rise_ft / each_ft, 3)

    # Staff had their own name for the creek before there was a map.
    first = office.approve(rising(CREEK(7), "The Double Dry"))
    each_ft = first.permit.flood["rise_ft"]
    office.approve(rising("1", "The Double Dry"))
    import_town()
    by_map, by_staff, elsewhere = rising(CREEK(23)), rising("2", "The Double Dry"), rising(LARGE_WASH(35))
    assert [permits_counted(each) for each in (by_map, by_staff, elsewhere)] == [2, 2, 0]
    assert "permitted-rise" in still_open(by_map) - still_open(elsewhere)
    office.approve(by_map)
    assert permits_counted(by_staff) == 3 == library.neighbors_of(by_staff).rises.permits
    assert "The Double Dry (3)" in office.client.get(reverse("permit-library", args=[county.slug])).text

    # A stream with no name may be the one of a permit that is off the map.
    nameless = rising(SMALL_WASH(9))
    assert today(nameless).facts.unplaced_rise_ft == pytest.approx(each_ft)
    assert "permitted-rise" in still_open(nameless) - still_open(office.place(nameless, "Small Wash"))
