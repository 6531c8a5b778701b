"""What the office knows, and how a change in it reaches the pages, the rulings and the decision."""

import io
import json

import openpyxl
import pytest
from django.db import IntegrityError, connection, transaction
from django.urls import reverse

from floodreview.jobs import running
from floodreview.jobs.models import Job, State
from floodreview.operations import tampering
from floodreview.parcels import land
from floodreview.permits import register
from floodreview.permits import services as permits
from floodreview.records import guards
from floodreview.reports import issuing
from floodreview.reviews import conversation, current, rulings, services
from floodreview.reviews.models import DecidedAssessment, Decision, Reassessment
from floodreview.reviews.reading import FindingsChangedError, mark_of
from floodreview.studies import assessing, drafts
from floodreview.studies.findings import finding_key
from floodreview.studies.models import Revision
from hydraulics.core.errors import FieldError, InputError
from hydraulics.criteria.findings import Criterion
from hydraulics.formats.gis import read_map, read_parcels
from hydraulics.study.document import Study
from tests import troubled_jobs
from tests.cases import at, documented, permit, with_paperwork
from tests.examples import level_3, pad
from tests.floodreview.test_conversation import VARIANCE
from tests.floodreview.test_workers import attempts, ended
from tests.maps import ZONES, as_geojson, box
from tests.processes import wait_for

pytestmark = pytest.mark.usefixtures("blank_reports")

SEALED_COPY = "A sealed copy is on file."
IN_THE_FLOODWAY, IN_THE_FRINGE = box(-50, -50, 50, 50), box(130, -50, 210, 50)


def lot(parcel="7", floor_ft=101, bfe_ft=100, **building):
    """A sound house that says it is outside the floodway, signed by a surveyor so that nothing else is open."""
    data = documented(permit("arizona", lowest_floor_ft=floor_ft, equipment_ft=105, **building))
    data["flood"]["bfe_ft"] = bfe_ft
    return with_paperwork(at(data, parcel=parcel, zone="AE", mapped_floodway="outside"), certified_by="surveyor")


def fill(parcel):
    """It raises the flood by about 0.6 ft, where 1 ft is allowed."""
    return at(documented(level_3(4, count=7, fills=[pad(right_ft=120, top_ft=112)])), parcel=parcel)


def today(application):
    return current.assessment_of(Revision.objects.get(pk=application.submitted_revision_id))


def still_open(application):
    return {each.id for each in today(application).open_findings}


@pytest.fixture
def office(people, county, draft, browse):
    class Office:
        client = browse(people.administrator)

        def receive(self, data, stream=None):
            return self.place(self.submit(draft(data)), stream)

        def submit(self, application):
            number = services.freeze(application=application, actor=people.applicant).number
            given = services.Attestation(revision=number, attest=True, license="Surveyor 1")
            services.submit(application=application, actor=people.applicant, given=given)
            return application

        def place(self, application, stream):
            if stream:
                permits.locate(application=application, actor=people.reviewer, given=permits.Place(stream=stream))
            return application

        def approve(self, application, reasons=SEALED_COPY, read=True):
            given = services.Approval(revision=1, reasons=reasons, findings_sha256=mark_of(today(application)) * read)
            services.approve(application=application, actor=people.administrator, given=given)
            return application

        def revoke(self, application):
            given = services.Revocation(reasons="Made in error.")
            services.revoke(application=application, actor=people.administrator, given=given)

        def overrule(self, application, id):
            key = next(finding_key(each) for each in today(application).open_findings if each.id == id)
            given = rulings.Overruling(revision=1, finding=key, reason="Seen on the plans.")
            rulings.overrule(application=application, actor=people.administrator, given=given)

        def map(self, **parcels):
            layer = as_geojson([({"APN": number.removeprefix("lot")}, ring) for number, ring in parcels.items()])
            land.save_parcels(county, read_parcels({"a.json": lambda: layer}))
            if not land.map_of(county.pk):
                land.save_map(county, read_map({"b.json": lambda: as_geojson(ZONES)}), source="b.json")

        def queue(self, verdict):
            return list(self.client.get(reverse("queue"), {"verdict": verdict}).context["page"])

    return Office()


def ruled(application):
    return rulings.Rulings(application.submitted_revision, today(application))


def test_a_new_map_reaches_the_queue_the_page_and_the_approval(office):
    inside, fringe = office.receive(lot("7")), office.receive(lot("8"))
    assert office.queue("meets") == [inside, fringe]
    office.map(lot7=IN_THE_FLOODWAY, lot8=IN_THE_FRINGE)
    assert (office.queue("meets"), office.queue("fails")) == ([fringe], [inside])
    assert inside.submitted_revision.verdict == "meets"
    page = office.client.get(inside.get_absolute_url()).text
    assert all(words in page for words in ("Does not comply", "changed since this revision was frozen"))
    assert "changed since this revision" not in office.client.get(fringe.get_absolute_url()).text
    with pytest.raises(FieldError, match="Reasons cannot answer"):
        office.approve(inside, "The council agreed.")
    assert office.approve(fringe, reasons="").status == "approved"

    office.map(lot7=IN_THE_FRINGE)  # the assessor's layer was wrong
    assert office.queue("fails") == []


def test_the_map_is_read_at_the_parcel_that_the_study_names(office, people):
    application = office.receive(lot("7"))
    asked = services.ChangeRequest(revision=1, reasons="Check the parcel.")
    services.request_changes(application=application, actor=people.reviewer, given=asked)
    drafts.load_study(application=application, actor=people.applicant, study=Study.parse(lot("8")))
    office.map(lot7=IN_THE_FLOODWAY, lot8=IN_THE_FRINGE)
    assert today(application).in_floodway
    assert not assessing.assess_draft(application, assessing.build_study(application)).in_floodway


def test_a_draft_is_checked_and_frozen_with_the_facts_of_the_moment(office, draft, people):
    application = draft(lot("7"))
    first = services.freeze(application=application, actor=people.applicant)
    office.map(lot7=IN_THE_FRINGE)
    assert services.freeze(application=application, actor=people.applicant) == first  # no finding changed
    office.map(lot7=IN_THE_FLOODWAY)
    assert not services.awaits_attestation(first)
    second = services.freeze(application=application, actor=people.applicant)
    assert (second.number, second.verdict, second.sha256) == (2, "fails", first.sha256)
    assert [(each.zone, each.floodway, each.share) for each in second.assessment.facts.zones] == [("AE", True, 1)]


def test_only_issued_permits_on_the_parcel_are_facts(office):
    job = {"work": "improvement", "cost_usd": 30_000, "market_value_usd": 100_000}
    earlier, later, other = (office.receive(lot(parcel, **job)) for parcel in ("1-23", "123", "12-3"))
    assert today(later).facts.parcel_permits == ()
    office.approve(earlier)
    [known] = today(later).facts.parcel_permits
    assert (known.number, known.flood.bfe_ft) == (earlier.permit.number, 100)
    assert [(each.work, each.cost_usd) for each in known.buildings] == [("improvement", 30_000)]
    assert today(other).facts.parcel_permits == ()
    office.revoke(earlier)
    assert today(later).facts.parcel_permits == ()


def test_of_two_rises_on_one_stream_the_second_is_open_once_the_first_is_approved(office):
    first, second, elsewhere = (office.receive(fill(str(n)), name) for n, name in enumerate(("Dry", "Dry", "Mill")))
    unplaced = office.receive(fill("9"))
    assert {frozenset(still_open(each)) for each in (first, second, elsewhere, unplaced)} == {frozenset({"seal"})}
    office.approve(first)
    assert still_open(second) == still_open(unplaced) == {"seal", "rise", "permitted-rise"}
    assert still_open(elsewhere) == still_open(office.place(unplaced, "Mill")) == {"seal"}
    assert still_open(first) == {"seal"}  # as it was decided

    office.place(first, "Mill")  # it had been put on the wrong stream
    assert ("rise" in still_open(second), "rise" in still_open(elsewhere)) == (False, True)
    office.revoke(first)
    assert still_open(elsewhere) == {"seal"}


def test_a_form_opened_before_the_findings_changed_is_refused_and_keeps_its_words(office):
    first, second = (office.receive(fill(parcel), "Dry") for parcel in "12")
    address = reverse("approve", args=[second.pk])
    typed = {"revision": 1, "valid_days": 365, "reasons": "Words to keep"}
    opened = office.client.get(address).context["form"]["findings_sha256"].value()
    office.approve(first)
    refused = office.client.post(address, typed | {"findings_sha256": opened}, follow=True)
    assert all(words in refused.text for words in ("have changed since you opened", "Words to keep", "Rise already"))
    assert Decision.objects.count() == 1
    with pytest.raises(FindingsChangedError, match="Rise already permitted"):
        office.approve(second, read=False)  # a program that knows only the frozen findings

    read = refused.context["form"]["findings_sha256"].value()
    office.client.post(address, typed | {"findings_sha256": read})
    assert Decision.objects.count() == 2


def test_a_ruling_is_refused_on_findings_that_have_since_changed(office):
    first, second, third = (office.receive(fill(parcel), "Dry") for parcel in "123")
    office.approve(first)
    address = reverse("overrule", args=[third.pk])
    typed = {"revision": 1, "finding": "finding:permitted-rise:", "reason": "Words to keep"}
    opened = office.client.get(address).context["form"]["findings_sha256"].value()
    office.approve(second)
    refused = office.client.post(address, typed | {"findings_sha256": opened})
    assert all(words in refused.text for words in ("have changed since you opened", "Words to keep"))
    read = refused.context["form"]["findings_sha256"].value()
    assert office.client.post(address, typed | {"findings_sha256": read}).status_code == 302


@pytest.mark.parametrize(("stream", "is_refused"), [("Dry", True), ("Mill", False)])
def test_an_approval_made_while_another_is_signed(office, monkeypatch, stream, is_refused):
    first, second, blank = office.receive(fill("1"), "Dry"), office.receive(fill("2"), stream), issuing.render_pdf

    def approve_the_other(*args, **context):
        monkeypatch.setattr(issuing, "render_pdf", blank)
        office.approve(first)
        return blank()

    monkeypatch.setattr(issuing, "render_pdf", approve_the_other)
    if is_refused:
        with pytest.raises(FindingsChangedError, match="while this was being signed"):
            office.approve(second)
    else:
        office.approve(second)
    assert Decision.objects.count() == 2 - is_refused


def test_two_workers_cannot_both_approve_a_rise_that_only_one_may_have(processes, office, people, tmp_path):
    given = {"key": "approve", "given": {"revision": 1, "reasons": SEALED_COPY}, "folder": str(tmp_path)}
    pending = [office.receive(fill(parcel), "Dry") for parcel in "12"]
    jobs = [
        running.enqueue(people.administrator, "Approve", troubled_jobs.perform_on_cue, "/", pk=each.pk, **given)
        for each in pending
    ]
    processes.start("floodreview", "worker", "--jobs", 2)
    wait_for(lambda: all(attempts(tmp_path, job) for job in jobs))
    (tmp_path / "go").touch()
    assert sorted(ended(job).state for job in jobs) == [State.DONE, State.FAILED]
    assert Decision.objects.count() == 1


def test_a_ruling_settles_what_rests_on_it_until_new_facts_make_it_worse(office):
    first, second, third = (office.receive(fill(parcel), "Dry") for parcel in "123")
    office.approve(first)
    drafted = conversation.draft_reasons(ruled(third))
    assert "Rise already permitted" in drafted and "Seal and signature" in drafted and "3. " not in drafted
    office.overrule(third, "permitted-rise")
    office.overrule(third, "seal")
    assert (ruled(third).unruled, ruled(third).settled) == ([], {"finding:rise:"})

    office.approve(second)
    assert {each.id for each in ruled(third).unruled} == {"rise", "permitted-rise"}
    assert "has lapsed" in office.client.get(third.get_absolute_url()).text
    with pytest.raises(FieldError, match="Say why"):
        office.approve(third, reasons="")
    office.overrule(third, "permitted-rise")
    assert office.approve(third, reasons="").status == "approved"


def floor(value, limit=101):
    return Criterion("lowest-floor", "Floor", "Code", "House", "ft", value, limit).fails(f"It is at {value}.", "")


@pytest.mark.parametrize(
    ("now", "is_covered"),
    [
        (floor(100), True),
        (floor(100).but(reason="In other words."), True),
        (floor(100, limit=100.5), True),
        (floor(100, limit=101.01), False),
        (floor(101.5), False),  # over the limit, where it was under
        (floor(100).but(subject="Barn"), False),
        (floor(100).but(outcome="not-checked"), False),
    ],
)
def test_what_a_ruling_still_covers(now, is_covered):
    assert rulings.is_no_worse(now, [floor(100)]) == is_covered


def test_a_variance_lapses_when_the_map_puts_the_work_in_a_floodway(office, people):
    application, given = office.receive(lot(floor_ft=100.5)), rulings.Variance.parse(VARIANCE | {"allowed_ft": 100.5})
    rulings.record_variance(application=application, actor=people.administrator, given=given)
    assert not ruled(application).unruled
    office.map(lot7=IN_THE_FLOODWAY)
    assert list(ruled(application).lapsed) == [given.finding]
    with pytest.raises(FieldError, match="bars a variance"):
        rulings.record_variance(application=application, actor=people.administrator, given=given)


def test_work_that_the_map_wrongly_puts_in_a_floodway_is_approved_by_rulings(office):
    office.map(lot7=IN_THE_FLOODWAY)
    application = office.receive(lot())
    while barring := ruled(application).barring:
        office.overrule(application, barring[0].id)
    assert office.approve(application, "FEMA has revised the map.").status == "approved"


def test_a_decision_keeps_its_assessment_as_a_permanent_record(office, county):
    first, second = (office.receive(fill(parcel), "Dry") for parcel in "12")
    office.approve(first)
    used = today(office.approve(second, "One model shows that the rises do not meet."))
    office.revoke(first)
    assert today(second) == used and used.facts.stream.permits[0].number == first.permit.number
    assert "The decision used the later findings" in office.client.get(second.get_absolute_url()).text
    book = openpyxl.load_workbook(io.BytesIO(register.workbook(county)))
    assert "Rise already permitted" in str(list(book["Overruled findings"].values))
    assert "Needs judgement" in list(book["Permits"].values)[2]
    assert not Reassessment.objects.exists() and not list(tampering.faults())

    change = f"UPDATE {DecidedAssessment._meta.db_table} SET verdict = 'meets'"
    with pytest.raises(IntegrityError), transaction.atomic():
        connection.cursor().execute(change)
    with guards.lifted():
        connection.cursor().execute(change)
    assert "reviews.decidedassessment" in next(tampering.faults())


def test_the_seal_is_known_from_submission_on_and_is_never_frozen(office):
    application = office.receive(fill("1"))
    frozen = application.submitted_revision.assessment
    assert (frozen.verdict, frozen.facts.seal, today(application).facts.seal.sealed) == ("meets", None, False)
    assert "changed since this revision" not in office.client.get(application.get_absolute_url()).text
    assert office.approve(application, read=False).status == "approved"


def test_the_api_keeps_the_frozen_findings_and_gives_todays_beside_them(office):
    application, root = office.receive(lot()), "/api/v1/applications/"
    office.map(lot7=IN_THE_FLOODWAY)

    def get(address):
        return office.client.get(root + address).json()

    assert [get(f"?{key}=fails")["count"] for key in ("verdict", "current_verdict")] == [0, 1]
    for record in (get("")["results"][0], detail := get(f"{application.pk}/")):
        assert (record["verdict"], record["current_verdict"]) == ("meets", "fails")
    assert "mapped-floodway" in [each["id"] for each in detail["changed_findings"]]
    assert detail["current_findings_sha256"] == mark_of(today(application))
    assert get(f"{application.pk}/assessment/") == json.loads(application.submitted_revision.assessment_json)
    assert get(f"{application.pk}/current-assessment/")["verdict"] == "fails"
    assert [bool(get(f"{application.pk}/{key}/?outcome=fails")) for key in ("findings", "current-findings")] == [0, 1]


def test_a_list_with_too_much_to_assess_hides_nothing_and_leaves_the_rest_to_a_job(office, monkeypatch, settings):
    application = office.receive(lot())
    office.map(lot7=IN_THE_FLOODWAY)
    monkeypatch.setattr(current, "_PATIENCE_S", -1)
    settings.JOBS_INLINE = False
    page = office.client.get(reverse("queue"), {"verdict": "fails"})
    assert (list(page.context["page"]), "Being checked again" in page.text) == ([application], True)
    job = Job.objects.get()
    assert running.claim(job)
    running.run(job)
    assert (office.queue("meets"), office.queue("fails")) == ([], [application])


def test_a_study_that_trips_the_engine_has_no_verdict_and_leaves_the_queue_standing(office, monkeypatch):
    office.receive(lot())
    office.map(lot7=IN_THE_FLOODWAY)
    monkeypatch.setattr(current, "reassess", lambda *args: 1 / 0)
    assert "Being checked again" in office.client.get(reverse("queue")).text


def test_a_study_that_a_later_engine_refuses_still_opens_and_takes_a_ruling(office, monkeypatch):
    def refuse(*args, **options):
        raise InputError("The building blocks the whole section.")

    with monkeypatch.context() as earlier:
        earlier.setattr("hydraulics.study.analysis.__version__", "0.0.1")
        application = office.receive(lot())
    Reassessment.objects.update(engine_version="0.0.1")
    monkeypatch.setattr("floodreview.studies.findings.assess", refuse)
    assert office.queue("not-checked") == [application]
    assert "blocks the whole section" in office.client.get(application.get_absolute_url()).text
    with pytest.raises(FieldError, match="Reasons cannot answer"):
        office.approve(application)
