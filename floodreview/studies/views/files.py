"""An application as a file: a study file in or out, and its model for HEC-RAS or HEC-2."""

import json
from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render

from floodreview.accounts.models import SignedIn
from floodreview.communities.models import Community
from floodreview.studies import assessing, drafts
from floodreview.studies.access import visible_revision
from floodreview.studies.drafts import import_study
from floodreview.studies.models import Application
from floodreview.studies.views.steps import draft_view, step_url
from floodreview.ui.describe import describe
from floodreview.ui.downloads import as_download
from floodreview.ui.forms import posted
from hydraulics.core.errors import InputError
from hydraulics.formats.models import EXPORTS, export
from hydraulics.formats.study_file import read_study
from hydraulics.formats.text import MOST_BYTES
from hydraulics.study.document import Study
from hydraulics.study.plans import plans_to_export


class _StudyForm(forms.Form):
    """The study rides in a hidden field from its preview to its import."""

    community = forms.ModelChoiceField(
        Community.objects.all(), empty_label="Choose one", help_text="The town, city or county that issues the permit."
    )
    file = forms.FileField(label="Study file", required=False, widget=forms.FileInput({"accept": ".json"}))
    parcel = forms.CharField(
        label="Parcel number", help_text="Leave blank to use the file's.", required=False, max_length=80
    )
    seen = forms.CharField(required=False, widget=forms.HiddenInput)

    study: Study | None = None

    def clean(self) -> None:
        file, seen = self.cleaned_data.get("file"), self.cleaned_data.get("seen")
        try:
            if not file and not seen:
                raise InputError("Choose the study file.")
            self.study = read_study(file.read(MOST_BYTES + 1) if file else str(seen).encode())
            if parcel := self.cleaned_data.get("parcel"):
                data = self.study.to_data()
                self.study = Study.parse(data | {"site": data["site"] | {"parcel": parcel}})
        except InputError as error:
            self.add_error("file", str(error))
            return
        self.data = {name: self.data.get(name) for name in self.fields} | {"seen": json.dumps(self.study.to_data())}
        if not self.study.site.parcel:
            self.add_error("parcel", "The file has no parcel number, and an application needs one.")
        if (community := self.cleaned_data.get("community")) and community.rules != self.study.rules:
            self.add_error("community", f"Its rule set is {community.rules}, and the file's is {self.study.rules}.")


def upload(request: SignedIn) -> HttpResponse:
    form = _StudyForm(posted(request), request.FILES or None)
    if form.is_valid() and form.study and not request.FILES:
        try:
            application = import_study(
                applicant=request.user, community=form.cleaned_data["community"], study=form.study
            )
        except InputError as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, f"The study is imported as {application.number}.")
            return redirect(step_url(application, "check"))
    return render(request, "studies/upload.html", {"form": form, "facts": form.study and _facts(form.study)})


@draft_view
def draft_file(request: SignedIn, application: Application) -> HttpResponseBase:
    try:
        text = assessing.build_study(application).to_json()
    except InputError:
        messages.error(request, "Finish the draft before you download it.")
        return redirect(step_url(application, "check"))
    return as_download(text, f"{application.number}-draft.json")


def study_file(request: SignedIn, pk: int, number: int) -> FileResponse:
    revision = visible_revision(request.user, pk, number)
    return as_download(revision.study_json, f"{revision.file_stem}.json")


def export_model(request: SignedIn, pk: int, number: int, kind: str) -> HttpResponseBase:
    revision = visible_revision(request.user, pk, number)
    if kind not in EXPORTS or not revision.study.is_backwater:
        raise Http404
    plans = plans_to_export(revision.study, revision.assessment.results, blocks=True)
    try:
        data = export(kind, revision.file_stem, revision.study.title, plans)
    except InputError as error:
        messages.error(request, str(error))
        return redirect(revision)
    return as_download(data, f"{revision.file_stem}.{EXPORTS[kind]}", "application/octet-stream")


def _facts(study: Study) -> list[tuple[str, Any]]:
    counts = [(key.capitalize(), len(getattr(study, key))) for key in drafts.KINDS if getattr(study, key)]
    methods = [(key.capitalize(), part.method) for key in ("flood", "discharge") if (part := getattr(study, key))]
    return [("Title", study.title), *methods, *counts, *describe(study.site, omit=("paperwork", "road"))]
