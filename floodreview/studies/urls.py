from django.urls import path

from floodreview.studies import survey_views
from floodreview.studies.drafts import KINDS, PLANS, WORKS
from floodreview.studies.views import (
    attachments,
    benchmarks,
    check,
    checklist,
    cutting,
    files,
    footprints,
    model,
    project,
    road,
    roughness,
    sections,
    structures,
    works,
)

urlpatterns = [
    path("", project.index, name="applications"),
    path("new/", project.start, name="application-new"),
    path("upload/", files.upload, name="application-upload"),
    path("benchmarks/", benchmarks.benchmarks, name="benchmarks"),
    path("helpers/", roughness.helpers, name="helpers"),
    path("helpers/cowan/", roughness.cowan, name="helpers-cowan"),
    path("helpers/banks/", roughness.banks, name="helpers-banks"),
    path("<int:pk>/project/", project.project, name="step-project"),
    path("<int:pk>/site/", project.site, name="step-site"),
    path("<int:pk>/flood/", project.flood, name="step-flood"),
    path("<int:pk>/discharge/", project.discharge, name="step-discharge"),
    path("<int:pk>/sections/", sections.index, name="step-sections"),
    path("<int:pk>/sections/import/", sections.import_reach, name="sections-import"),
    path("<int:pk>/sections/cut/", cutting.cut, name="sections-cut"),
    path("<int:pk>/sections/<int:part>/channel/", cutting.channel, name="sections-channel"),
    path("<int:pk>/sections/new/", sections.edit, name="sections-new"),
    path("<int:pk>/sections/<int:part>/", sections.edit, name="sections-edit"),
    path("<int:pk>/survey/", survey_views.survey, name="survey"),
    path("<int:pk>/terrain/<int:zoom>/<int:x>/<int:y>.png", survey_views.tile, name="application-terrain-tile"),
    path("<int:pk>/structures/", structures.index, name="step-structures"),
    path("<int:pk>/structures/new/<slug:method>/", structures.edit, name="structures-new"),
    path("<int:pk>/structures/<int:part>/", structures.edit, name="structures-edit"),
    path("<int:pk>/model/", model.model, name="step-model"),
    path("<int:pk>/works/", works.index, name="step-works"),
    path("<int:pk>/road/", road.road, name="step-road"),
    path("<int:pk>/checklist/", checklist.checklist, name="step-checklist"),
    path("<int:pk>/check/", check.check, name="step-check"),
    path("<int:pk>/draft.json", files.draft_file, name="draft-file"),
    path("<int:pk>/revisions/<int:number>/study.json", files.study_file, name="study-file"),
    path("<int:pk>/revisions/<int:number>/model/<slug:kind>", files.export_model, name="model-export"),
    path("<int:pk>/attachments/", attachments.attach, name="attachments"),
    path("<int:pk>/attachments/<slug:code>", attachments.download, name="attachment"),
    path("<int:pk>/attachments/<slug:code>/remove/", attachments.remove, name="attachment-remove"),
]
for kind in WORKS:
    urlpatterns += [
        path(f"<int:pk>/{kind.key}/new/", works.edit, {"kind": kind}, name=f"{kind.key}-new"),
        path(f"<int:pk>/{kind.key}/<int:part>/", works.edit, {"kind": kind}, name=f"{kind.key}-edit"),
        path(
            f"<int:pk>/{kind.key}/new/footprint/", footprints.follow, {"kind": kind}, name=f"{kind.key}-new-footprint"
        ),
        path(
            f"<int:pk>/{kind.key}/<int:part>/footprint/",
            footprints.follow,
            {"kind": kind},
            name=f"{kind.key}-footprint",
        ),
    ]
urlpatterns += [
    path(f"<int:pk>/{key}/<int:part>/remove/", works.remove, {"kind": kind}, name=f"{key}-remove")
    for key, kind in KINDS.items()
    if kind is not PLANS
]
