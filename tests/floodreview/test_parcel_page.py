import datetime
from decimal import Decimal

import pytest
from django.core.files.base import ContentFile
from django.utils import timezone

from floodreview.communities.services import amend
from floodreview.parcels.search import find_parcels
from floodreview.permits import services as permits
from floodreview.reviews import current, services
from floodreview.reviews.reading import mark_of
from tests.examples import example
from tests.floodreview import reach

pytestmark = pytest.mark.usefixtures("blank_reports")


@pytest.fixture
def permit(draft, submit, people, monkeypatch):
    def approved(years_ago=0, parcel="1-1", **building):
        study = example("published")
        study["site"]["parcel"], study["buildings"] = parcel, [study["buildings"][0] | building]
        with monkeypatch.context() as patch:
            day = timezone.localdate() - datetime.timedelta(days=366 * years_ago)
            patch.setattr("floodreview.permits.issuing.timezone.localdate", lambda *args: day)
            application = submit(draft(study))
            read = mark_of(current.assessment_of(application.submitted_revision))
            given = services.Approval(revision=1, reasons="Seen on the plans.", findings_sha256=read)
            services.approve(application=application, actor=people.administrator, given=given)
        return application

    return approved


def job(name, cost_usd, value_usd, **more):
    return {"name": name, "work": "improvement", "cost_usd": cost_usd, "market_value_usd": value_usd} | more


def test_the_running_cost_counts_what_the_next_application_will(permit, county, people, browse):
    permit(7, **job("House", 40_000, 160_000))
    permit(3, parcel="11", **job("Residence", 30_000, 200_000))
    revoked = permit(**job("House", 90_000, 200_000))
    services.revoke(application=revoked, actor=people.administrator, given=services.Revocation(reasons="In error."))
    unpermitted = [[str(timezone.localdate() - datetime.timedelta(days=1500)), 5_000]]
    last = permit(**job("House", 20_000, 250_000, earlier_work=unpermitted))
    permit(name="Shop", use="non-residential")

    def page():
        return browse(people.reviewer).get(last.parcel.get_absolute_url())

    shop, house = page().context["costs"]
    assert shop.built_by and not shop.improvements
    shown = [(each.share_pct, each.running_usd) for each in house.improvements]
    assert shown == [(25, 40_000), (15, 70_000), (8, 90_000)]
    assert (house.unpermitted_usd, house.counted_usd) == (5_000, 20_000)

    rule = {"name": "look_back_years", "value": 5, "citation": "Ord. 1", "effective": timezone.localdate()}
    amend(community=county, actor=people.administrator, **rule)
    assert page().context["costs"][1].counted_pct == Decimal(22)
    assert "$55,000, or 22.00% of the market value" in page().text


def test_a_parcels_page_has_its_answer_its_permits_and_their_certificates(permit, draft, county, people, browse):
    application = permit()
    study = example("published")
    draft(study | {"title": "Unsent", "site": study["site"] | {"parcel": "1-1"}})
    survey = {"surveyor": "Example Surveyor", "surveyed_on": timezone.localdate(), "datum": "NAVD88"}
    survey |= {f"elevation_{index}": each.value for index, each in enumerate(application.permit.permitted)}
    given, file = permits.survey_inputs(application.permit).parse(survey), ContentFile(b"%PDF", "certificate.pdf")
    permits.give_as_built(application=application, actor=people.applicant, given=given, certificate=file)
    client, address = browse(people.reviewer), application.parcel.get_absolute_url()
    assert "no outline for this parcel" in client.get(address).text

    reach.import_into(county)
    shown = client.get(address).text
    wanted = ("1003.00 ft", application.permit.number, "Example Surveyor", "certificate.pdf", "Issue a letter")
    assert [each for each in wanted if each not in shown] == [] and "Unsent" not in shown
    client.post(address, {"address": "14 N Wash Rd", "owner": "Example Owner 2"})
    assert [each.owner for each in find_parcels(county.pk, "14 north wash")] == ["Example Owner 2"]
