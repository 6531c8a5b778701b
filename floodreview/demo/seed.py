"""Fills an empty database by the same steps that users take."""

from django.db import transaction
from django.utils import timezone

from floodreview.accounts.models import User
from floodreview.communities.base_maps import set_map_settings
from floodreview.communities.models import Role
from floodreview.communities.services import create_community, set_role
from floodreview.demo import lidar, sites, town
from floodreview.demo.seal import seal_and_submit
from floodreview.lookups import letters
from floodreview.parcels import land
from floodreview.permits import services as permits
from floodreview.reviews import conversation, services
from floodreview.studies import drafts
from floodreview.studies.models import Application

PASSWORD = "floodreview-demo"
ACCOUNTS = {
    "consultant@example.org": "Consultant",
    "reviewer@example.org": "Reviewer",
    "administrator@example.org": "Administrator",
}
COMMUNITIES = {"arizona": "Example County, Arizona", "nfip": "Town of Example", "idaho": "Example County, Idaho"}


@transaction.atomic
def seed() -> None:
    if User.objects.exists():
        return
    consultant, reviewer, administrator = (
        User.objects.create_user(
            email=email, name=f"Demo {role}", password=PASSWORD, is_operator=role == "Administrator"
        )
        for email, role in ACCOUNTS.items()
    )
    communities = {
        rules: create_community(name=name, rules=rules, administrator=administrator)
        for rules, name in COMMUNITIES.items()
    }
    for community in communities.values():
        set_role(community=community, user=reviewer, role=Role.REVIEWER)
    land.save_map(communities["arizona"], town.features(), source=town.SOURCE)
    land.save_parcels(communities["arizona"], town.lots())
    lidar.load(communities["arizona"], administrator)
    set_map_settings(communities["arizona"], public_lookup=True)

    def draft(name: str) -> Application:
        study = sites.example(name)
        return drafts.import_study(applicant=consultant, community=communities[study.rules], study=study)

    def submitted(name: str) -> Application:
        application = draft(name)
        revision = services.freeze(application=application, actor=consultant)
        given = services.Attestation(revision=revision.number, attest=True)
        services.submit(application=application, actor=consultant, given=given)
        return application

    conditions = (
        "Submit an as-built elevation certificate before occupancy.\nKeep all fill and fences out of the channel."
    )
    approved = submitted("level-1")  # A decision makes a second report, and this one's is the quickest.
    reasons = "The engineer's sealed copy of this study is on file, on paper."
    services.approve(
        application=approved,
        actor=administrator,
        given=services.Approval(revision=1, conditions=conditions, reasons=reasons),
    )
    survey = {"surveyor": "Demo Surveyor", "surveyed_on": timezone.localdate(), "datum": approved.site["datum"]}
    survey |= {f"elevation_{index}": each.value for index, each in enumerate(approved.permit.permitted)}
    permits.give_as_built(
        application=approved, actor=consultant, given=permits.survey_inputs(approved.permit).parse(survey)
    )
    reasons = "The floor is too low and the cabin is inside the Level 1 floodway. A Level 2 study may allow both."
    denied = submitted("level-1-failing")
    services.deny(
        application=denied,
        actor=administrator,
        given=services.Denial(revision=1, reasons=reasons),
    )
    reasons = "Survey two more sections, set the banks, and raise the frame."
    services.request_changes(
        application=submitted("normal-depth"), actor=reviewer, given=services.ChangeRequest(revision=1, reasons=reasons)
    )
    waiting = submitted("floodway")
    conversation.assign(application=waiting, actor=administrator, given=conversation.Assignee(official=reviewer.pk))
    for actor, text in (
        (reviewer, "Was this section surveyed, or taken from the contours?"),
        (consultant, "It was surveyed, from the same benchmark as the pad."),
    ):
        given = conversation.Remark(revision=1, about="section:1", text=text)
        conversation.comment(application=waiting, actor=actor, given=given)
    seal_and_submit(draft("backwater"))
    asked = letters.LetterRequest(address="7 Example Court", addressee=consultant.name)
    letters.issue(community=communities["arizona"], actor=reviewer, given=asked)
    for name in ("model", "road-crossing", "published"):
        draft(name)
