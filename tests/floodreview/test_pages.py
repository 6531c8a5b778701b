import html

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from floodreview.accounts.models import User
from floodreview.communities.models import Community
from floodreview.studies import assessing, drafts
from tests.examples import H1, example

pytestmark = pytest.mark.usefixtures("blank_reports")

SECTION = {"name": "D", "points": "0\t10\n40\t2\n60\t2\n100\t10", "left_bank_ft": "40", "right_bank_ft": "60"}
SECTION |= {"n_channel": "0.035", "length_channel_ft": "400"}
PASSWORD = {"password1": "a long wet winter", "password2": "a long wet winter"}


def text(response):
    return html.unescape(response.content.decode())


@pytest.fixture
def post(draft, browse, people):
    """Posts to a step of the Level 2 example."""
    application, client = draft(example("floodway")), browse(people.applicant)

    def send(route, data, *args, **options):
        return client.post(reverse(route, args=[application.pk, *args]), data, **options)

    send.application = application
    return send


def test_the_first_run_makes_an_administrator_and_then_closes(db, client):
    assert client.get("/accounts/register/").url == client.get("/").url == "/setup/"
    data = {"name": "Administrator", "email": "A@Example.org", "community-name": "New", "community-rules": "nfip"}
    assert client.post("/setup/", data | PASSWORD, follow=True).status_code == 200
    assert User.objects.get(email="a@example.org").roles == {Community.objects.get().pk: "administrator"}
    client.post("/setup/", data | PASSWORD | {"email": "b@example.org", "community-name": "Other"})
    assert User.objects.count() == 1


def test_registering_gives_no_role_and_an_address_is_taken_once(county, client):
    client.post(
        "/accounts/register/", {"name": "Consultant", "email": "new@example.org", "is_operator": "on"} | PASSWORD
    )
    user = User.objects.get(email="new@example.org")
    assert not user.is_official and not user.is_operator
    again = client.post("/accounts/register/", {"name": "Again", "email": "NEW@example.org"} | PASSWORD)
    assert "already exists" in text(again)


@pytest.mark.parametrize(
    ("field", "typed", "words"),
    [
        ("points", "0 10\n\n60 2\n40 2\n100 10", "Row 4: Stations are out of order"),
        ("points", "0 10\n40 low\n100 10", "Row 2, elevation_ft: “low” is not a number"),
        ("left_bank_ft", "-15", "outside the section"),
        ("slope", "0", "above zero"),
        ("n_channel", "35", "such as 0.035"),
        ("length_channel_ft", "far", "“far” is not a number"),
        ("name", "B", "already a cross section"),
    ],
)
def test_bad_input_gets_a_message_at_its_field_and_keeps_what_was_typed(post, field, typed, words):
    response = post("sections-new", SECTION | {field: typed})
    assert list(response.context["form"].errors) == [field]
    assert words in text(response)
    for value in (SECTION | {field: typed}).values():
        assert f'value="{value}"' in text(response) or f"{value}</textarea>" in text(response)
    assert drafts.SECTIONS.rows(post.application).count() == 3


def test_a_zero_slope_keeps_what_was_typed_under_every_method(post):
    response = post("step-flood", {"method": "normal-depth", "normal-depth-slope": "0", "published-source": "FIS 12P"})
    assert 'id="id_normal-depth-slope_error"' in text(response)
    assert 'value="FIS 12P"' in text(response)


def test_an_unusual_n_is_saved_with_a_warning(post):
    response = post("sections-new", SECTION | {"n_left": "0.95", "position": "1"}, follow=True)
    assert "outside the usual" in text(response)
    assert [str(row) for row in drafts.SECTIONS.rows(post.application)] == ["C", "D", "B", "A"]


def test_an_uploaded_file_stays_in_its_box_when_another_field_is_wrong(post):
    upload = SimpleUploadedFile("xs.csv", "sta,elev\n0,10\n50,2\n100,10".encode("utf-16"))
    assert "50,2\n100,10</textarea>" in text(post("sections-new", SECTION | {"points-file": upload, "n_channel": "35"}))
    workbook = SimpleUploadedFile("xs.xlsx", b"PK\x03\x04")
    page = text(post("sections-new", SECTION | {"points-file": workbook}))
    assert "xs.xlsx: This is not an xlsx workbook" in page
    assert SECTION["points"] in page


def test_the_preview_draws_a_half_filled_form_and_saves_nothing(post):
    htmx = {"headers": {"HX-Request": "true"}}
    assert "<img" in text(post("sections-new", {"points": SECTION["points"]}, **htmx))
    assert "for 12,601 cfs" in text(post("sections-new", SECTION, **htmx))
    assert drafts.SECTIONS.rows(post.application).count() == 3


def test_a_building_follows_its_renamed_section_and_is_missed_when_that_goes(post, browse, people):
    row = drafts.SECTIONS.rows(post.application).get(data__name="B")
    post("sections-edit", SECTION | {"points": "0 10\n50 2\n900 10"}, row.pk)
    assert drafts.BUILDINGS.rows(post.application).get().data["section"] == "D"
    post("sections-remove", {}, row.pk)
    assert "House: There is no section named “D”" in text(post("freeze", {}, follow=True))
    assert not post.application.revisions.exists()


def test_a_reach_listed_downstream_first_is_turned_round(post):
    points = "".join(f"{name},{x},{z + bed}\n" for name, bed in (("low", 0), ("high", 2)) for x, z in H1)
    given = {"points": points, "order": "upstream", "n_channel": "0.03", "length_channel_ft": "400"}
    post("sections-import", given | {"seen": post("sections-import", given).context["seen"]})
    assert [str(row) for row in drafts.SECTIONS.rows(post.application)] == ["high", "low"]


def test_the_communitys_envelope_curve_reaches_the_study(post, county, browse, people):
    envelope = {"method": "az-envelope", "az-envelope-area_sqmi": "10"}
    assert "read figure D-1" in text(post("step-discharge", envelope))
    curve = {"points": "1 4000\n100 100000", "source": "Our copy"}
    browse(people.administrator).post(reverse("community-envelope", args=[county.slug]), curve)
    assert post("step-discharge", envelope).status_code == 302
    post.application.refresh_from_db()
    assert assessing.build_study(post.application).discharge.estimate().base_q_cfs == pytest.approx(20_000)


def test_the_floodway_follows_the_communitys_allowed_rise(post, county, browse, people):
    client, address = browse(people.administrator), reverse("community-amend", args=[county.slug, "allowed_rise_ft"])
    amendment = {"citation": "Code 9", "effective": "2020-01-01"}
    assert "only tighten" in text(client.post(address, amendment | {"value": "1.5"}))
    assert "not a number" in text(client.post(address, amendment | {"value": "half"}))
    client.post(address, amendment | {"value": "0.5"})
    sections = assessing.assess_draft(post.application, assessing.build_study(post.application)).results.sections
    assert [section.floodway.rise_ft for section in sections] == pytest.approx([0.5] * 3, abs=1e-3)


def test_the_queue_searches_and_filters(draft, submit, browse, people, django_assert_max_num_queries):
    passing, failing, _ = submit(draft()), submit(draft(example("level-1-failing"))), draft(example("level-1"))
    client = browse(people.reviewer)
    for query, expected in {
        "": [passing, failing],
        "q=cabin+creek": [failing],
        "q=118-40": [passing],
        f"q={failing.number}": [failing],
        "verdict=fails": [failing],
        "status=approved": [],
    }.items():
        with django_assert_max_num_queries(9):
            assert list(client.get(f"/queue/?{query}").context["page"]) == expected


def test_users_text_stays_text(draft, submit, browse, people):
    study, markup = example("normal-depth"), "<script>$\\bad{$</script>"
    study["title"] = study["sections"][0]["name"] = markup
    study["buildings"][0] |= {"name": markup, "section": markup}
    page = browse(people.reviewer).get(submit(draft(study)).get_absolute_url()).content.decode()
    assert "&lt;script&gt;" in page
    assert markup not in page


@pytest.mark.parametrize(
    ("route", "data", "answer"),
    [
        ("level-1", {"area_sqmi": "17", "county": "Cochise"}, "15.38 ft"),
        ("discharge", {"method": "az-1994", "region": "10", "area_sqmi": "57", "other_regions": "13, 21"}, "12,688"),
        ("discharge", {"method": "az-envelope", "area_sqmi": "17", "reading_cfs": "31,000"}, "plausibility check"),
        (
            "section",
            {"method": "trapezoid", "bottom_width_ft": 10, "left_slope": 3, "right_slope": 2, "n": 0.035},
            "3.29 ft",
        ),
        ("section", {"method": "circle", "diameter_ft": "8", "n": "0.013", "station_ft": "0"}, "At station 0"),
        ("section", {"method": "circle", "diameter_ft": "1", "n": "0.013"}, "free surface"),
        ("section", {"method": "vee", "left_slope": "2", "right_slope": "2", "n": "0.03"}, "Rating curve"),
        ("section", {"method": "rectangle", "width_ft": "20", "n": "0.03", "capacity_wse_ft": "4"}, "564 cfs"),
        ("section", {"method": "survey", **SECTION, "floodway_rise_ft": "0.1"}, "The floodway runs from"),
    ],
)
def test_calculators(browse, people, route, data, answer):
    prefixed = {f"{data.get('method')}-{name}": value for name, value in data.items()}
    sent = {"q_cfs": "300", "slope": "0.005"} | data | prefixed
    assert answer in text(browse(people.applicant).post(reverse(f"calculator-{route}"), sent))
