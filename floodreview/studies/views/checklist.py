"""The checklist, with the benchmark and the certifier."""

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect

from floodreview.accounts.models import SignedIn
from floodreview.studies import assessing, drafts
from floodreview.studies.attachments import attach, visible_attachments
from floodreview.studies.models import Application
from floodreview.studies.views.steps import after, draft_view, render_step, step_url
from floodreview.ui.forms import InputsForm
from floodreview.ui.groups import grouped
from hydraulics.core.errors import InputError
from hydraulics.criteria.paperwork import checklist_for
from hydraulics.study.paperwork import Answer, Paperwork

_PAPERWORK_GROUPS = {
    "FEMA's map and model": ("map_datum", "community_number", "map_panel", "map_date", "clomr", "published_floodway"),
    "Topography, for FEMA's Zone A worksheet": ("topography", "map_scale_ft", "contour_interval_ft"),
}


@draft_view
def checklist(request: SignedIn, application: Application) -> HttpResponse:
    try:
        study = assessing.build_study(application)
    except InputError:  # Which questions apply depends on the rest, and the last step lists what that lacks.
        return redirect(step_url(application, "check"))
    stored = study.site.paperwork.to_data()
    answers, questions = stored["checklist"], []
    for key, item in checklist_for(study).items():
        answer = InputsForm(Answer, request, stored=answers.get(key), omit=("attachment",), prefix=key)
        answer.fields["answer"].required, answer.fields["answer"].label = False, item.title
        answer.fields["answer"].help_text = f"{item.statement} ({item.citation})"
        answer.fields["note"].label = "Where the evidence is" if item.evidence else "Note"
        answer.fields["file"] = forms.FileField(label="Attach a file", required=False)
        questions.append((item, answer))
        if answer.is_bound and (upload := answer["file"].data) and "file" not in answer.errors:
            try:  # at once, since a browser forgets a chosen file if the page comes back with a fault
                attach(application=application, actor=request.user, upload=upload, topic=item.title)
            except InputError as error:
                answer.add_error("file", str(error))
        if answer.is_bound and not answer["answer"].value():
            answers.pop(key, None)
            answer.errors.pop("answer", None)
        elif answer.is_valid():
            answers[key] = answer.value
    form = InputsForm(
        Paperwork, request, stored=stored, omit=("checklist", *["published_floodway"] * (not study.is_backwater))
    )
    if form.is_valid() and not any(answer.errors for _, answer in questions):
        drafts.save_site_part(application=application, actor=request.user, key="paperwork", value=form.value)
        return after(application, "checklist")
    context = {
        "form": form,
        "groups": grouped(form, _PAPERWORK_GROUPS),
        "questions": questions,
        "attachments": visible_attachments(application, request.user),
    }
    return render_step(request, application, "checklist", "checklist", **context)
