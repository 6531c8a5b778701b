"""A draft part by part, as the pages build it; its uploads; and its slow work."""

from typing import Annotated, Any

from django.core.files.uploadedfile import UploadedFile
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import create_model
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from floodreview.api.access import caller
from floodreview.api.applications import REVISION, OneApplication
from floodreview.api.jobs import started
from floodreview.api.records import ApplicationDetailRecord, JobRecord
from floodreview.api.schema import FILE, body, described, form
from floodreview.jobs import running
from floodreview.reports.unsigned import make_unsigned
from floodreview.studies import assessing, drafts, jobs
from floodreview.studies.cutting import CutOptions, Cutter, save_cutting
from floodreview.studies.forms import ReachOptions
from floodreview.studies.mapped import map_flood
from floodreview.studies.terrains import terrain_for
from floodreview.studies.views.steps import step_url
from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.inputs import Inputs, Output
from hydraulics.formats.models import MOST_FILE_BYTES
from hydraulics.formats.text import MOST_BYTES
from hydraulics.formats.workbooks import table_text
from hydraulics.sections.survey import CrossSection
from hydraulics.study.document import Study
from hydraulics.terrain.proposing import Spacing

PARTS = ("site", "flood", "discharge", *(key for key, kind in drafts.KINDS.items() if kind is not drafts.PLANS))
PREVIEW = OpenApiParameter("preview", bool, description="Only say what would be read. Nothing is saved.")


class _Previewing(Inputs):
    preview: bool = False


class ImportedSections(Output):
    """`notes` lists whatever was skipped, assumed or converted."""

    saved: bool
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    sections: tuple[CrossSection, ...]


def is_preview(request: Request) -> bool:
    """Any other parameter is refused, so that a misspelled one does not save what was meant as a trial."""
    return _Previewing.parse(request.query_params.dict()).preview


def table_of(request: Request, name: str) -> str:
    """A table sent as a file, or as the text of a form field."""
    given = request.FILES.get(name) or request.POST.get(name, "")
    try:
        return table_text(given.read(MOST_BYTES + 1)) if isinstance(given, UploadedFile) else given
    except InputError as error:
        raise FieldError(str(error), name) from None


def part_view(key: str) -> Any:
    """The route for one of the Study's own fields, checked as it is there."""
    field, kind = Study.model_fields[key], drafts.KINDS.get(key)
    annotation: Any = Annotated[field.annotation, field]
    fields: dict[str, Any] = {key: (field.annotation, field)}
    holder = create_model(f"_{key}", __base__=Inputs, **fields)

    class Part(OneApplication):
        @extend_schema(
            description=f"The {key}",
            operation_id=f"applications_{key}_retrieve",
            tags=["drafts"],
            parameters=[REVISION],
            responses={200: described(annotation, given=True)},
        )
        def read(self, request: Request, pk: int) -> Response:
            if revision := self.shown_revision(application := self.get_object()):
                found = revision.study.to_data().get(key, [] if kind else None)
            else:
                found = [row.data for row in kind.rows(application)] if kind else getattr(application, key) or None
            if found is None:
                raise FieldError("This is not filled in.", key)
            return Response(found)

        @extend_schema(
            description=f"Replace the draft's {key}",
            tags=["drafts"],
            request=body(annotation),
            responses={200: described(annotation, given=True)},
        )
        def replace(self, request: Request, pk: int) -> Response:
            application = self.editable()
            if request.data is None:
                raise FieldError("This is required.", key)
            if kind and not isinstance(request.data, list):
                raise FieldError("Send a list. An empty one removes them all.", key)
            data: Any = request.data
            if key == "flood" and isinstance(data, dict) and data.get("method") == "map":
                data = map_flood(application, data)
            given = holder.parse({key: data})
            value = getattr(given, key)
            if kind:
                _check_names(key, [each.name for each in value])
                drafts.replace_parts(application=application, actor=caller(request), kind=kind, values=value)
            else:
                drafts.save_step(application=application, actor=caller(request), key=key, value=value)
            return Response(given.to_data().get(key, []))

    return Part.as_view({"get": "read", "put": "replace"})


def _check_names(key: str, names: list[str]) -> None:
    for index, name in enumerate(names):
        if names.index(name) < index:
            raise FieldError(f"The name “{name}” is used twice.", key, index, "name")


_TABLES = ("points", "sections", "lines")


def _options(inputs: type[Inputs]) -> dict[str, Any]:
    return {
        name: {"type": "string", "description": f"{field.title}. {field.description or ''}".strip()}
        for name, field in inputs.model_fields.items()
    }


def _imported(saved: bool, sections: list[CrossSection], notes: list[str]) -> Response:
    warnings = tuple(str(warning.at(each.name)) for each in sections for warning in each.warnings())
    answer = ImportedSections(saved=saved, notes=tuple(notes), warnings=warnings, sections=tuple(sections))
    return Response(answer.model_dump(mode="json", exclude_none=True))


@extend_schema(tags=["drafts"])
class Drafts(OneApplication):
    @extend_schema(request=body(drafts.Project), responses=ApplicationDetailRecord)
    @action(detail=True, methods=["put"])
    def project(self, request: Request, pk: str) -> Response:
        """Change the title, parcel, address and description"""
        application = self.editable()
        drafts.save_project(application=application, actor=caller(request), project=drafts.Project.parse(request.data))
        return self.detail_of(application)

    @extend_schema(
        parameters=[PREVIEW],
        request=form(["points"], **dict.fromkeys(_TABLES, FILE), **_options(ReachOptions)),
        responses={200: described(ImportedSections)},
    )
    @action(
        detail=True, methods=["post"], url_path="sections/import", url_name="upload", parser_classes=[MultiPartParser]
    )
    def import_sections(self, request: Request, pk: str) -> Response:
        """Replace the sections from a CSV file, a workbook, a point file, DXF or LandXML"""
        application, saved = self.editable(), not is_preview(request)
        options = ReachOptions.parse(
            {name: request.POST.get(name) for name in (*request.POST, *request.FILES) if name not in _TABLES}
        )
        read = options.read(*(table_of(request, name) for name in _TABLES))
        if saved:
            drafts.replace_parts(
                application=application, actor=caller(request), kind=drafts.SECTIONS, values=read.sections
            )
        return _imported(saved, read.sections, read.notes)

    @extend_schema(
        parameters=[PREVIEW],
        request=form(["n_channel"], lines=FILE, system={"type": "string"}, **_options(CutOptions), **_options(Spacing)),
        responses={200: described(ImportedSections)},
    )
    @action(detail=True, methods=["post"], url_path="sections/cut", url_name="cut", parser_classes=[MultiPartParser])
    def cut_sections(self, request: Request, pk: str) -> Response:
        """Replace the sections with ones cut from the terrain

        `lines` is GeoJSON, a zipped shapefile, DXF or a table. Without it, lines are proposed at the parcel. The site's
        coordinate system and the flood's slope are filled in too."""
        application, saved, given = self.editable(), not is_preview(request), request.POST.dict()
        system, text, upload = given.pop("system", ""), given.pop("lines", ""), request.FILES.get("lines")
        asked = Spacing.parse({name: given.pop(name, None) for name in Spacing.model_fields})
        options = CutOptions.parse(given | {name: "" for name in request.FILES if name != "lines"})
        if (source := terrain_for(application)) is None:
            raise InputError("There is no terrain to cut sections from.")
        with source.open() as terrain:
            cutter = Cutter(application, source, terrain)
            name, data = (upload.name or "", upload.read(MOST_BYTES + 1)) if upload else ("lines", text.encode())
            lines = cutter.read(name, data, system, asked) if upload or text else cutter.propose(asked)
            cutting = cutter.cut(lines, options)
        notes = [*lines.notes, *cutting.notes]
        if saved:
            said = save_cutting(
                application=application, actor=caller(request), cutting=cutting, keep_slope=options.keep_slope
            )
            notes = [*notes, *filter(None, [said])]
        return _imported(saved, cutting.sections, notes)

    @extend_schema(request=form(["files"], files={"type": "array", "items": FILE}), responses={202: JobRecord})
    @action(detail=True, methods=["post"], parser_classes=[MultiPartParser])
    def model(self, request: Request, pk: str) -> Response:
        """Upload a HEC-RAS project or a HEC-2 deck

        When the job is done, `plans/` lists what was read. Name the plans to use in `flood/`."""
        application, uploads = self.editable(), request.FILES.getlist("files")
        if not uploads or sum(file.size or 0 for file in uploads) > MOST_FILE_BYTES:
            raise FieldError(f"Send the model's zip, or its files: at most {MOST_FILE_BYTES // 1_000_000} MB.", "files")
        files = running.store_uploads(uploads)
        back = step_url(application, "model")
        return started(request, "Reading the model", jobs.read_model, back, pk=application.pk, files=files)

    @extend_schema(responses={200: described(tuple[drafts.Plan, ...], given=True)})
    @action(detail=True)
    def plans(self, request: Request, pk: str) -> Response:
        """The plans read from the draft's model"""
        return Response([row.data for row in drafts.PLANS.rows(self.editable())])

    @extend_schema(request=None, responses={202: JobRecord})
    @action(detail=True, methods=["post"])
    def analysis(self, request: Request, pk: str) -> Response:
        """Compute the draft in the background

        When the job is done, `assessment/` answers at once."""
        return self._start("Computing the study", jobs.compute)

    @extend_schema(request=None, responses={202: JobRecord})
    @action(detail=True, methods=["post"])
    def preliminary(self, request: Request, pk: str) -> Response:
        """Make an unsigned PDF of the draft, as a job's output"""
        return self._start("Preliminary report", make_unsigned)

    def _start(self, title: str, function: Any) -> Response:
        assessing.build_study(application := self.editable())  # so that an incomplete draft is refused field by field
        return started(self.request, title, function, step_url(application, "check"), pk=application.pk)
