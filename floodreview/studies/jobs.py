"""A draft's slow work: reading a model, and computing a large study."""

from floodreview.jobs import running
from floodreview.jobs.models import Job
from floodreview.studies import assessing, drafts
from floodreview.studies.models import Application
from floodreview.studies.views.steps import step_url
from hydraulics.formats.models import open_files


def read_model(job: Job, pk: int, files: dict[str, str], preview: bool = False) -> str:
    """With `preview`, a model that would replace another waits for the user's word."""
    application = Application.objects.get(pk=pk)

    model = open_files(running.upload_readers(files))
    plans, refusals = model.read_all(job.report)
    plans.sort(key=lambda plan: plan.name != model.usual)
    report = f"{len(plans)} plan{'s' * (len(plans) > 1)} read." + "".join(f"\nNot read: {why}" for why in refusals)
    if preview and (old := [row.data["name"] for row in drafts.PLANS.rows(application)]):
        listed = "\n".join(
            f"{plan.name} {plan.title}: {sum(len(reach.sections) for reach in plan.reaches):,} sections; "
            f"profiles {', '.join(plan.profiles[:8])}"
            for plan in plans
        )
        running.confirm(job, f"{report}\n\n{listed}\n\nThis replaces the plans that you have now: {', '.join(old)}.")
    drafts.replace_parts(application=application, actor=job.user, kind=drafts.PLANS, values=plans)
    job.message = report
    return step_url(application, "model")


def compute(job: Job, pk: int) -> str:
    application = Application.objects.get(pk=pk)
    assessing.assess_draft(application, assessing.build_study(application), job.report)
    return step_url(application, "check")
