"""The pages for a road project's crossings."""

from django.urls import reverse

from floodreview.studies import drafts
from tests.cases import at, bridge, culvert, road

BARREL = {f"culvert0-{name}": value for name, value in culvert()["culverts"][0].items()}
BARREL |= {"culvert0-control": "higher"}
TYPED = BARREL | {"name": "New", "section": "1", "status": "proposed", "distance_ft": 10, "width_ft": 30}
TYPED |= {"deck": "0,110\n420,110"}


def project(structure, status):
    return at(road(structure, rules="arizona"), parcel="1-2") | {"structures": [structure | {"status": status}]}


def test_replacing_a_crossing_copies_its_road_and_marks_it(client, draft):
    application = draft(project(culvert(), "existing"))
    client.force_login(application.applicant)
    rows = drafts.STRUCTURES.rows(application)
    url = f"{reverse('structures-new', args=[application.pk, 'culvert'])}?replacing={rows.get().pk}"
    assert url in client.get(reverse("step-structures", args=[application.pk])).text
    assert "420" in client.get(url).context["form"]["deck"].value()
    refused = client.post(url, TYPED | {"culvert0-rise_ft": 60})
    assert "60 in is 5" in refused.context["culverts"].forms[0].errors["rise_ft"][0]
    assert client.post(url, TYPED).status_code == 302
    assert [row.data["status"] for row in rows.all()] == ["removed", "proposed"]


def test_a_clash_is_shown_on_saving(client, draft):
    application = draft(project(culvert(), "existing"))
    client.force_login(application.applicant)
    page = client.post(reverse("structures-new", args=[application.pk, "culvert"]), TYPED, follow=True)
    assert "If New replaces it" in page.text


def test_road_design_opens_the_fold_of_the_proposed_kind(client, draft):
    application = draft(project(bridge(), "proposed"))
    client.force_login(application.applicant)
    page = client.get(reverse("step-road", args=[application.pk])).text
    assert "<details open><summary>A bridge" in page and "<details><summary>A culvert" in page
    assert "Name of the 50-year profile" not in page
