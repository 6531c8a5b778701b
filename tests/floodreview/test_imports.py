"""The pages show what a file holds before it changes anything."""

import html

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from floodreview.jobs import running
from floodreview.parcels.models import Parcel
from floodreview.studies import assessing, drafts
from floodreview.ui.forms import InputsForm
from floodreview.ui.tables import rows_of
from hydraulics.sections.survey import CREST_ROWS, Survey
from tests.examples import example
from tests.surveys import GROUND, dxf, point_file, table, with_shot
from tests.workbooks import workbook

POINTS = "A,0,9\nA,5,1\nA,9,9"


def text(response):
    return html.unescape(response.text)


def names(application):
    return [str(row) for row in drafts.SECTIONS.rows(application)]


def test_a_reach_is_saved_only_as_it_was_previewed(draft, browse, people):
    application, client = draft(example("floodway")), browse(people.applicant)
    address, before = reverse("sections-import", args=[application.pk]), names(application)
    given = {"points": POINTS, "n_channel": "0.03"}
    seen = client.post(address, given).context["seen"]
    assert "Nothing is saved yet" in text(client.post(address, given | {"seen": seen, "units": "meters"}))
    assert names(application) == before
    client.post(address, given | {"seen": seen})
    assert names(application) == ["A"]


def test_a_doubtful_number_is_asked_about(draft, browse, people):
    address = reverse("sections-import", args=[draft(example("floodway")).pk])
    client, given = browse(people.applicant), {"points": "0;1,010\n5;1,000\n9;1,011", "n_channel": "0.03"}
    assert "Row 1: “1,010” could have" in text(client.post(address, given))
    answers = [client.post(address, given | {"decimal_mark": mark}).context["reach"] for mark in ("point", "comma")]
    assert [reach[0].points[0] for reach in answers] == [(0, 1010), (0, 1.01)]


def test_a_doubtful_shot_is_asked_about_and_the_answer_is_used(draft, browse, people):
    address = reverse("sections-import", args=[draft(example("floodway")).pk])
    client, given = browse(people.applicant), {"points": point_file(with_shot("QZ")), "n_channel": "0.03"}
    assert "Row 4: “QZ” is not known to be ground" in text(client.post(address, given))
    answers = [client.post(address, given | {answer: "QZ"}).context["reach"] for answer in ("ground", "not_ground")]
    assert [len(reach[0].points) for reach in answers] == [8, 7]


def test_a_drawing_is_imported_without_its_water(draft, browse, people):
    address = reverse("sections-import", args=[draft(example("floodway")).pk])
    given = {"points-file": SimpleUploadedFile("survey.dxf", dxf(with_shot("WS"))), "n_channel": "0.03"}
    page = browse(people.applicant).post(address, given)
    assert list(page.context["reach"][0].points) == GROUND
    assert "“V-NODE-WS” is not ground" in text(page)


@pytest.mark.parametrize("boxes", [["points"], ["points", "proposed_points"]])
def test_existing_and_proposed_ground_each_reach_their_own_field(draft, browse, people, boxes):
    application = draft(example("floodway"))
    both = table([(x, z, z + 1) for x, z in GROUND], "Station,Existing,Proposed")
    given = {"name": "New", "n_channel": "0.03"} | dict.fromkeys(boxes, both)
    browse(people.applicant).post(reverse("sections-new", args=[application.pk]), given)
    saved = drafts.SECTIONS.rows(application).get(data__name="New").data
    assert saved["points"] == [[x, z] for x, z in GROUND]
    assert saved["proposed_points"] == [[x, z + 1] for x, z in GROUND]


def test_a_road_keeps_its_deck():
    road = rows_of("0,110,ROAD\n20,112,DECK\n30,104,WS\n40,110,ROAD", CREST_ROWS)
    assert [row.cells["elevation_ft"] for row in road] == [110, 112, 110]


def test_a_file_does_not_replace_a_sections_ground_unseen(draft, browse, people):
    application = draft(example("floodway"))
    row = drafts.SECTIONS.rows(application).first()
    data = {"name": row.data["name"], "n_channel": "0.03", "points-file": SimpleUploadedFile("a.csv", b"0,9\n5,1\n9,9")}
    assert "3 rows read" in text(
        browse(people.applicant).post(reverse("sections-edit", args=[application.pk, row.pk]), data)
    )
    assert drafts.SECTIONS.rows(application).first().data == row.data


def test_a_box_takes_a_workbooks_text_and_shows_what_is_read(browse, people):
    columns = InputsForm(Survey, None).fields["points"].widget.attrs["data-columns"]
    book = SimpleUploadedFile("a.xlsx", workbook({"A": [("<b>Lot",), ("Sta (m)", "Elev (m)"), (0, 3.048)]}))
    answer = browse(people.applicant).post(reverse("table-read"), {"columns": columns, "table-file": book}).json()
    assert answer["text"] == "<b>Lot\nSta (m)\tElev (m)\n0\t3.048"
    assert "<td>10</td>" in answer["html"]
    assert "<b>" not in answer["html"]


def test_a_drafts_file_imports_as_the_same_study(draft, browse, people, county):
    application, client = draft(example("floodway")), browse(people.rival)
    file = browse(people.applicant).get(reverse("draft-file", args=[application.pk])).getvalue()
    address, given = reverse("application-upload"), {"community": county.pk}
    shown = client.post(address, given | {"file": SimpleUploadedFile("a.json", file)})
    assert not people.rival.applications.exists()
    client.post(address, given | {"seen": shown.context["form"]["seen"].value()})
    assert assessing.build_study(people.rival.applications.get()) == assessing.build_study(application)


@pytest.fixture
def send_parcels(browse, people, county):
    def send(table, **more):
        data = {"community": county.pk, "table": table, **more}
        return browse(people.administrator).post(reverse("parcels-import-table"), data)

    return send


@pytest.mark.parametrize(
    "table",
    [
        "007 22a,1 Main St,\n008,,Cañada Ranch",
        "County roll\n\nOwner Name;Acres;Parcel No.;Situs Address\n;2,5;007 22A;1 Main St\nCañada Ranch;4;008;",
    ],
)
def test_parcels_are_previewed_and_keep_what_a_blank_cell_leaves(send_parcels, county, table):
    Parcel.objects.create(community=county, number="007 22A", owner="County")
    shown = send_parcels(table)
    assert ("1 to add, 1 to change" in text(shown), Parcel.objects.count()) == (True, 1)
    send_parcels(table, seen=shown.context["seen"])
    assert list(Parcel.objects.values_list("number", "address", "owner")) == [
        ("007 22A", "1 Main St", "County"),
        ("008", "", "Cañada Ranch"),
    ]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("apn,owner\n1.01E+11,County", "Row 2: a spreadsheet has rounded"),
        ("apn,owner\n1a,County\n1A,Town", "Row 3: parcel 1A is listed again"),
        ("apn,owner\n1,County\n,Town", "Row 3 has no number"),
        ("apn,owner\n1,County, Roads", "Row 2 has 3 values"),
    ],
)
def test_a_doubtful_parcel_is_refused(send_parcels, table, words):
    assert words in text(send_parcels(table))


def test_two_uploads_of_one_name_are_both_kept():
    files = running.store_uploads([SimpleUploadedFile("model.zip", data) for data in (b"existing", b"proposed")])
    read = {name: read() for name, read in running.upload_readers(files).items()}
    assert read == {"model.zip": b"existing", "2/model.zip": b"proposed"}
