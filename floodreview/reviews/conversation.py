"""What passes between the applicant and the staff: comments, the request for changes, and who has the application."""

from django.db.models import QuerySet

from floodreview.accounts.models import User
from floodreview.reviews import current, workflow
from floodreview.reviews.models import Assignment, Comment
from floodreview.reviews.notices import announce, notify
from floodreview.reviews.rulings import Rulings
from floodreview.reviews.workflow import OnRevision, Required, turn, under_review
from floodreview.studies.findings import finding_key
from floodreview.studies.models import Application, Revision, Verb
from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import Inputs, ask

# Leaves the official room for words of their own.
_LONGEST_DRAFT = 3000


class Remark(OnRevision):
    about: str = ask("About", default="")
    text: Required = ask("Comment", "The applicant and the staff both see it, and it stays on the record.")


class Assignee(Inputs):
    official: int | None = ask("Official", "They get its mail. With nobody assigned, all the staff do.", default=None)


def topics(revision: Revision) -> dict[str, dict[str, str]]:
    """What a comment can be about: in groups, each key with its words."""
    assessment = current.assessment_of(revision)
    sections = assessment.results.all_sections
    groups = {
        "Findings": {finding_key(finding): finding.heading for finding in assessment.findings},
        "Cross sections": {f"section:{index}": f"Section {section.label}" for index, section in enumerate(sections)},
    }
    return {name: group for name, group in groups.items() if group}


def thread(application: Application) -> QuerySet[Comment]:
    comments = Comment.objects.filter(revision__application=application).select_related("revision")
    return comments.defer("revision__study_json", "revision__assessment_json")


def comment(*, application: Application, actor: User, given: Remark) -> None:
    with turn(workflow.COMMENT, application, actor):
        revision = under_review(application, given)
        headings = {"": ""} | {key: words for group in topics(revision).values() for key, words in group.items()}
        if (heading := headings.get(given.about)) is None:
            raise FieldError("Choose a finding or a section of this revision.", "about")
        revision.comments.create(by=actor, name=actor.name, about=given.about, heading=heading, text=given.text)
        notify(application, actor, f"Comment on {heading}" if heading else "Comment", given.text)


def draft_reasons(ruled: Rulings) -> str:
    """Reasons for the official to edit: every question that has no ruling. In a long list the last are only named."""
    asked = [each for each in ruled.unruled if each in ruled.assessment.questions or each.needs_ruling]
    items = [f"{number}. {each.heading}." for number, each in enumerate(asked, 1)]
    room = _LONGEST_DRAFT - _length(items)
    for index, finding in enumerate(asked):
        words = f" {finding.reason} {finding.remedy} ({finding.citation})"
        if (room := room - len(words)) >= 0:
            items[index] += words
    kept = list(items)
    while _length(kept) > _LONGEST_DRAFT:
        kept.pop()
    rest = [f"And {len(items) - len(kept)} more: see the findings."] if kept != items else []
    return "\n\n".join(kept + rest)


def _length(items: list[str]) -> int:
    return len("\r\n\r\n".join(items))  # as a browser sends it


def assignable(application: Application) -> QuerySet[User]:
    staff = User.objects.filter(memberships__community=application.community_id, is_active=True)
    return (staff if application.paper_applicant else staff.exclude(pk=application.applicant_id)).order_by("name")


def assign(*, application: Application, actor: User, given: Assignee) -> None:
    with turn(workflow.ASSIGN, application, actor):
        if given.official is None:
            Assignment.objects.filter(application=application).delete()
            announce(application, Verb.ASSIGNED, actor, note="To nobody.")
        elif official := assignable(application).filter(pk=given.official).first():
            Assignment.objects.update_or_create(application=application, defaults={"official": official})
            announce(application, Verb.ASSIGNED, actor, note=f"To {official.name}.")
        else:
            raise FieldError("Choose one of the community's staff, other than the applicant.", "official")
