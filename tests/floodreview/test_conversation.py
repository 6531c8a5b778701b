import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from floodreview.permits import services as permits
from floodreview.reports import issuing
from floodreview.reports.models import Report
from floodreview.reviews import conversation, current, rulings, services, workflow
from floodreview.reviews.conversation import Assignee, Remark
from floodreview.reviews.models import Comment, Ruling
from floodreview.reviews.workflow import OutOfTurnError
from floodreview.studies.findings import finding_key
from hydraulics.core.errors import FieldError
from tests.examples import example
from tests.floodreview.test_attachments import attach
from tests.floodreview.test_reports import pages

quick = pytest.mark.usefixtures("blank_reports")

FLOOR = "finding:lowest-floor:House"
VARIANCE = {
    "revision": 1,
    "finding": FLOOR,
    "granted_by": "Board of Adjustment, case 7",
    "granted_on": "2020-01-06",
    "relief": "A floor half a foot low.",
    "allowed_ft": 1022.57,
    "cause": "It joins an older house.",
    "hardship": "No ramp fits the lot.",
    "no_harm": "It blocks no flow.",
    "least": "It is as high as the doors allow.",
    "lot_acres": 0.5,
}


def low_house(floor_ft=1022.57, **site):
    """The base flood is 1023.07, so Arizona asks for 1024.07."""
    data = example("published")
    data["flood"]["bfe_ft"], data["site"] = 1023.07, data["site"] | site
    data["buildings"] = [data["buildings"][0] | {"name": "House", "lowest_floor_ft": floor_ft}]
    return data


def overrule(application, actor, finding=FLOOR, reason="The survey was corrected."):
    given = rulings.Overruling(revision=1, finding=finding, reason=reason)
    rulings.overrule(application=application, actor=actor, given=given)


@quick
def test_comments_on_a_finding_and_a_section(draft, submit, people, browse):
    application = submit(draft(example("floodway")))
    address, sections = reverse("comment", args=[application.pk]), example("floodway")["sections"]
    browse(people.reviewer).post(address, {"revision": 1, "about": "section:1", "text": "Why <b>this</b> n?"})
    client = browse(people.applicant)
    page = client.post(address, {"revision": 1, "about": "finding:rise:", "text": "See sheet 2."}, follow=True).text
    assert [each.heading for each in Comment.objects.all()] == [
        f"Section {sections[1]['name']}",
        "Rise in the base flood",
    ]
    assert all(words in page for words in ("Why &lt;b&gt;this", "?section=1#section-viewer", "See sheet 2."))
    for wrong, words in (({"about": "section:99"}, "Choose a finding"), ({"revision": 2}, "not the one under review")):
        page = client.post(address, {"revision": 1, "text": "Kept words"} | wrong).text
        assert words in page
        assert "Kept words" in page


@quick
def test_the_request_for_changes_is_drafted_from_what_fails(draft, submit, people, browse):
    application, client = submit(draft(low_house())), browse(people.reviewer)
    address = reverse("request-changes", args=[application.pk])
    drafted = client.get(address).context["form"].initial["reasons"]
    assert "Lowest floor: House. The lowest floor is 1.50 ft below" in drafted
    assert "Raise the lowest floor to 1024.07 ft or higher." in drafted
    overrule(application, people.administrator)
    assert "Lowest floor" not in client.get(address).context["form"].initial["reasons"]


@quick
def test_mail_goes_after_the_commit_to_those_concerned(
    draft, submit, people, settings, mailoutbox, django_capture_on_commit_callbacks
):
    settings.SENDS_MAIL, application = True, draft()

    def told(step, actor=None, given=None):
        mailoutbox.clear()
        with django_capture_on_commit_callbacks(execute=True):
            step(application=application, actor=actor, given=given) if actor else step(application)
            assert not mailoutbox
        return sorted(mail.to[0].split("@")[0] for mail in mailoutbox)

    def undone(application):
        with transaction.atomic():
            conversation.comment(application=application, actor=people.reviewer, given=Remark(revision=1, text="No"))
            transaction.set_rollback(True)

    assert told(submit) == ["administrator", "reviewer"]
    assignee = Assignee(official=people.reviewer.pk)
    assert told(conversation.assign, people.administrator, assignee) == ["applicant", "reviewer"]
    assert told(conversation.comment, people.applicant, Remark(revision=1, text="Any news?")) == ["reviewer"]
    assert "Any news?" in mailoutbox[0].body
    assert application.get_absolute_url() in mailoutbox[0].body
    assert told(undone) == []
    approval = services.Approval(revision=1, reasons="A sealed copy is on file.")
    assert told(services.approve, people.administrator, approval) == ["applicant", "reviewer"]
    assert mailoutbox[0].subject == f"{application.number}: Approved"


@quick
def test_assignment_and_the_queue(draft, submit, people, browse):
    mine, other, client = submit(draft()), submit(draft(applicant=people.administrator)), browse(people.reviewer)
    client.post(reverse("assign", args=[mine.pk]), {"official": people.reviewer.pk})
    for who, expected in (("me", [mine]), ("nobody", [other])):
        assert list(client.get(reverse("queue"), {"assigned": who}).context["page"]) == expected
    for unfit in (people.outsider, people.administrator):
        with pytest.raises(FieldError, match="other than the applicant"):
            conversation.assign(application=other, actor=people.reviewer, given=Assignee(official=unfit.pk))


@quick
def test_nobody_rules_on_or_closes_their_own_application(draft, submit, people):
    own = submit(draft(low_house(), applicant=people.administrator))
    for action in (
        workflow.OVERRULE,
        workflow.VARIANCE,
        workflow.ASSIGN,
        workflow.LOCATE,
        workflow.EXTEND,
        workflow.CLOSE,
    ):
        with pytest.raises(PermissionDenied, match="their own"):
            action.check(own, people.administrator)
    with pytest.raises(PermissionDenied, match="administrator"):
        overrule(own, people.reviewer)


def test_the_determination_prints_each_ruling_and_the_notice(draft, submit, people, browse):
    data = low_house()
    data["buildings"].append(data["buildings"][0] | {"name": "Studio"})
    application, client = submit(draft(data)), browse(people.administrator)
    address = reverse("overrule", args=[application.pk])
    assert "is required" in client.post(address, {"revision": 1, "finding": FLOOR, "reason": " "}).text
    assert client.post(reverse("variance", args=[application.pk]), VARIANCE).status_code == 302
    with pytest.raises(FieldError, match="Say why"):
        services.approve(application=application, actor=people.administrator, given=services.Approval(revision=1))
    revision = application.submitted_revision
    for finding in rulings.Rulings(revision, current.assessment_of(revision)).unruled:
        overrule(application, people.administrator, finding_key(finding), "It is an <open> shed.")
    services.approve(application=application, actor=people.administrator, given=services.Approval(revision=1))

    printed = " ".join(pages(Report.objects.last().file.read()))
    for words in ("Overruled: Lowest floor: Studio It is an <open> shed.", "Variance: Lowest floor: House", "$25"):
        assert words in printed
    assert all(VARIANCE[name] in printed for name in ("granted_by", "cause", "hardship", "no_harm", "least"))
    assert application.permit.number in printed
    assert application.submitted_revision.verdict == "fails"


@quick
@pytest.mark.parametrize(
    ("site", "change", "words"),
    [
        ({"mapped_floodway": "inside"}, {}, "bars a variance"),
        ({}, {"lot_acres": 0.51}, "more than half an acre"),
        ({}, {"granted_on": "2999-01-01"}, "still to come"),
        ({}, {"finding": "finding:rise:"}, "not met"),
    ],
)
def test_variances_that_are_refused(draft, submit, people, site, change, words):
    application, given = submit(draft(low_house(**site))), rulings.Variance.parse(VARIANCE | change)
    with pytest.raises(FieldError, match=words):
        rulings.record_variance(application=application, actor=people.administrator, given=given)
    assert not Ruling.objects.exists()


@quick
def test_a_ruling_made_while_the_determination_is_printed_stops_it(draft, submit, people, monkeypatch):
    application, blank = submit(draft(low_house())), issuing.render_pdf
    monkeypatch.setattr(issuing, "render_pdf", lambda *a, **k: overrule(application, people.administrator) or blank())
    with pytest.raises(OutOfTurnError, match="ruled on meanwhile"):
        given = services.Approval(revision=1, reasons="Anyway")
        services.approve(application=application, actor=people.administrator, given=given)


@quick
def test_the_queue_and_the_review_page_take_few_queries_however_full(draft, submit, people, browse, county):
    client, staff = browse(people.administrator), people.administrator

    def busy(application):
        conversation.assign(application=application, actor=staff, given=Assignee(official=people.reviewer.pk))
        conversation.comment(application=application, actor=staff, given=Remark(revision=1, text="Well?"))
        permits.locate(application=application, actor=staff, given=permits.Place(stream="Dry Wash", station_ft=1))
        overrule(application, staff)
        attach(application, staff)
        return application

    def counts():
        for address in (reverse("queue"), first.get_absolute_url(), reverse("permit-register", args=[county.slug])):
            with CaptureQueriesContext(connection) as queries:
                assert client.get(address).status_code == 200
            yield len(queries)

    first, seen = submit(draft(low_house())), []
    for _ in range(3):
        busy(first)
        given = services.Approval(revision=1, reasons="Anyway")
        services.approve(application=busy(submit(draft(low_house()))), actor=staff, given=given)
        seen.append(list(counts()))
    assert seen[1] == seen[2]
    assert all(count <= most for count, most in zip(seen[2], (10, 26, 10), strict=True)), seen
