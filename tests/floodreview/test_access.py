"""Walks every route as each kind of person. A route that is not listed here fails."""

from fnmatch import fnmatchcase
from io import BytesIO

import pytest
import shapely
from django.core.files.base import ContentFile
from django.db import transaction
from django.http import FileResponse
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from floodreview.accounts import links
from floodreview.api.models import Token
from floodreview.communities import invitations
from floodreview.jobs.models import Job
from floodreview.lookups import letters
from floodreview.middleware import files_are_downloads
from floodreview.parcels import land
from floodreview.reports.models import Report
from floodreview.reviews import sealing, services
from floodreview.studies import attachments, drafts
from hydraulics.maps.zones import Zone
from tests.examples import example
from tests.terrains import geotiff, load_terrain

pytestmark = pytest.mark.usefixtures("blank_reports")

# The rival is another applicant, and the outsider administers another community.
STAFF = {"reviewer", "administrator"}
USERS = {"applicant", "rival", "outsider", *STAFF}
PEOPLE = {"stranger", *USERS}

ROUTES = [
    (
        PEOPLE,
        """home setup health sign-in sign-out register reset reset-password invitation verify verify-report
        report-certificate api-schema api-study-schema api-docs lookups""",
    ),
    (
        USERS,
        """account password second-factor second-factor-remove code confirm confirm-link tokens communities community
        applications application-new application-upload benchmarks helpers helpers-* table-read
        calculators calculator-* api-calculators api-calculator-* api-root api-me api-community-list
        api-community-detail""",
    ),
    (USERS, "lookup lookup-features api-lookup"),  # and anyone, where the community has made them public
    # Each of these lists only what its reader may see, which is tested below.
    (USERS, "parcels api-application-list api-parcel-list"),
    ({"outsider", *STAFF}, "staff-maps unsent-mail queue permits"),
    ({"outsider", "administrator"}, "parcels-import-map parcels-import-table terrains"),
    (STAFF, "map-changes map-changes-file"),
    ({"administrator"}, "api-community-import-map"),
    ({"administrator"}, "terrain api-community-import-terrain"),
    (USERS, "terrain-tile"),
    ({"applicant", *STAFF}, "application-terrain-tile"),
    ({"applicant"}, "survey"),
    (
        {"applicant", *STAFF},
        """application revision revision-* changes-since study-file model-export report attachments attachment comment
        as-built zone-a-worksheet no-rise-certificate api-application-detail api-application-study
        api-application-assessment api-application-findings api-application-current-*
        api-application-report api-files-* api-part-* api-map-*""",
    ),
    (
        {"applicant"},
        """step-* sections-* structures-* buildings-* fills-* other_works-* preliminary draft-file freeze submit
        withdraw seal seal-* attachment-remove job job-output token-revoke api-job-detail api-job-output api-draft-*
        api-application-freeze api-move-submit api-move-withdraw""",
    ),
    (
        STAFF,
        """request-changes assign locate parcel permit-register permit-register-file permit-library api-parcel-detail
        api-move-request-changes staff-map staff-map-permits letter letter-* letters letters-file api-letter*
        owners-to-notify""",
    ),
    (
        {"administrator"},
        """approve deny revoke overrule variance extend close community-amend community-staff community-staff-remove
        community-second-factor community-invitation community-envelope community-certificate api-community-parcels
        api-move-approve api-move-deny api-move-revoke community-map-settings""",
    ),
    ({"rival"}, "invitation-accept"),  # the one invited
    (set(), "community-new api-unknown"),  # only the operator adds a community
]
QUERIES = {"zone-a-worksheet": "?revision=1", "no-rise-certificate": "?revision=1"}


def routes(patterns):
    for entry in patterns:
        yield from routes(entry.url_patterns) if isinstance(entry, URLResolver) else [entry]


def allowed(name):
    found = [who for who, names in ROUTES if any(fnmatchcase(name, each) for each in names.split())]
    assert len(found) == 1, f"Say once, in ROUTES, who may open {name}."
    return found[0]


@pytest.fixture
def addresses(draft, submit, people, county, settings, tmp_path):
    """Every route's address, for an application that was twice sent back and so is both submitted and editable."""
    application = draft(example("floodway"))
    sent = attachments.attach(application=application, actor=people.applicant, upload=ContentFile(b"<p>", "a.txt"))
    for number in (1, 2):
        given = services.ChangeRequest(revision=number, reasons="More")
        services.request_changes(application=submit(application), actor=people.reviewer, given=given)
    settings.JOBS_INLINE = False
    job = Job.objects.create(user=people.applicant, arguments={}, output=ContentFile(b"%PDF", "a.pdf"), message="a.pdf")
    Token.issue(people.applicant, "Script")
    link = invitations.invite(community=county, actor=people.administrator, email=people.rival.email, role="reviewer")
    deck = {"name": "Weir", "method": "weir", "section": "0", "distance_ft": 1, "width_ft": 1}
    deck["deck"] = [[0, 110, None], [10, 110, None]]
    drafts.STRUCTURES.model.objects.create(application=application, position=0, data=deck)
    drafts.OTHER_WORKS.model.objects.create(application=application, position=0, data={"name": "Pool", "kind": "pool"})
    land.save_map(county, [Zone("X", False, shapely.box(0, 0, 1, 1))], source="A map of elsewhere")
    load_terrain(county, people.administrator, geotiff(tmp_path / "elsewhere.tif"))
    asked = letters.LetterRequest(at="0.5,0.5", addressee="A buyer")
    letter = letters.issue(community=county, actor=people.reviewer, given=asked)
    owned = {"job": job, "parcel": application.parcel, "token": Token.objects.get()}
    found = {}
    for route in routes(get_resolver().url_patterns):
        words = route.name.removeprefix("api-").split("-")
        values = (
            {
                "pk": owned.get(words[0], application).pk,
                "part": drafts.KINDS.get(words[0], drafts.SECTIONS).rows(application).first().pk,
                "number": 2,
                "code": (
                    sent if "attachment" in words else letter if "letter" in words else Report.objects.last()
                ).code,
                "slug": county.slug,
                "name": "freeboard_ft",
                "member": county.memberships.get(user=people.reviewer).pk,
                "invitation": county.invitations.get().pk,
                "token": link.split("/")[-2],
                "uidb64": links.reset_link(people.rival).split("/")[-3],
                "kind": "hec-ras",
                "method": "culvert",
                **dict.fromkeys(("zoom", "x", "y"), 1),
            }
            if route.pattern.regex.groupindex
            else {}
        )
        address = reverse(route.name, kwargs={name: values[name] for name in route.pattern.regex.groupindex})
        found[route.name] = address + QUERIES.get(route.name, "unknown/" * (route.name == "api-unknown"))

    model = submit(
        draft(example("backwater") | {"rules": "arizona"})
    )  # for two routes that need more than that application has
    services.request_changes(application=model, actor=people.reviewer, given=given.model_copy(update={"revision": 1}))
    services.freeze(application=model, actor=people.applicant)
    seal = sealing.Seal.parse({"revision": 2, "state": "AZ", "number": "1", "expires": "2999-01-01", "certify": True})
    sealing.prepare(application=model, actor=people.applicant, given=seal, image="")
    found["model-export"] = reverse("model-export", args=[model.pk, 1, "hec-2"])
    found["seal-unsigned"] = reverse("seal-unsigned", args=[model.pk])
    return found


def gets_in(client, address):
    """Whether any method is let through. Whatever it changes is undone."""
    for method in ("get", "post", "put", "patch", "delete") if "/api/" in address else ("get", "post"):
        with transaction.atomic():
            response = getattr(client, method)(address)
            transaction.set_rollback(True)
        assert response.status_code < 500, address
        if response.status_code not in (401, 403, 404, 405) and "sign-in/?next=" not in response.get("Location", ""):
            return True
    return False


def test_each_route_lets_in_exactly_those_listed(addresses, browse, people, caplog):
    caplog.set_level("ERROR", "django.request")  # or each refusal is logged with its traceback
    clients = {who: browse(getattr(people, who)) for who in USERS} | {"stranger": Client()}
    wrong = []
    for name, address in addresses.items():
        # Where all users are alike one stands for all, and the stranger for everyone on a public page.
        expected = allowed(name)
        tried = {"stranger"} if expected == PEOPLE else {"stranger", "rival"} if expected == USERS else PEOPLE
        if (found := {who for who in tried if gets_in(clients[who], address)}) != expected & tried:
            wrong.append(f"{name} lets in {sorted(found)}")
    assert not wrong, "\n".join(wrong)
    for name, address in addresses.items():
        if name.startswith("api-part-") or name in ("api-application-detail", "api-application-study"):
            assert clients["administrator"].put(address, {}, "application/json").status_code in (403, 405), name


def test_every_name_listed_is_a_route():
    names = [route.name for route in routes(get_resolver().url_patterns)]
    listed = [each for _, names in ROUTES for each in names.split()]
    assert [each for each in listed if not any(fnmatchcase(name, each) for name in names)] == []


def test_lists_show_nothing_of_other_people_or_communities(draft, submit, browse, people, county):
    application = submit(draft())
    title, parcel = application.title.encode(), application.parcel.number.encode()
    marks = {"queue": title, "api-application-list": title, "parcels": parcel, "api-parcel-list": parcel}
    addresses = {name: reverse(name) for name in (*marks, "applications")} | {"community": county.get_absolute_url()}
    for name, mark in marks.items():
        assert mark in browse(people.reviewer).get(addresses[name]).content, name
        for other in (people.rival, people.outsider):
            assert mark not in browse(other).get(addresses[name]).content, name
    for other in (people.rival, people.outsider, people.reviewer):
        assert title not in browse(other).get(addresses["applications"]).content
        assert b"reviewer@example.org" not in browse(other).get(addresses["community"]).content


def test_staff_read_what_was_submitted_and_never_the_draft(draft, submit, browse, people):
    client, application = browse(people.administrator), draft()
    services.freeze(application=application, actor=people.applicant)
    assert client.get(application.get_absolute_url()).status_code == 404
    given = services.ChangeRequest(revision=1, reasons="More")
    services.request_changes(application=submit(application), actor=people.reviewer, given=given)
    unsent = services.freeze(application=application, actor=people.applicant)
    assert [client.get(each.get_absolute_url()).status_code for each in (application, unsent)] == [200, 404]


def test_pages_allow_no_inline_or_outside_script(client, county):
    policy = client.get("/").headers["Content-Security-Policy"]
    assert "default-src 'self'" in policy and "frame-ancestors 'none'" in policy
    assert "unsafe" not in policy and "http" not in policy


def test_a_file_is_never_served_as_a_page(rf):
    response = files_are_downloads(lambda request: FileResponse(BytesIO(b"<p>"), filename="a.html"))(rf.get("/"))
    assert response["Content-Disposition"] == 'attachment; filename="a.html"'
    assert "sandbox" in response["Content-Security-Policy"]


def test_an_upload_past_the_limit_is_refused_unread(client, county, settings):
    settings.MOST_REQUEST_BYTES = 1000
    assert client.post("/verify/", {"pdf": BytesIO(b"x" * 2000)}).status_code == 413
