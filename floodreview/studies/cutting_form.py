"""The form that cuts sections from terrain. However its lines are given, they end as the rows of one box."""

from typing import Any

from django import forms
from django.http import HttpRequest

from floodreview.studies import drafts
from floodreview.studies.cutting import LOW_GROUND, CutOptions, Cutter, Cutting, takes_slope
from floodreview.studies.mapped import governing_answer
from floodreview.ui.forms import InputsForm, as_typed, choice_field
from hydraulics.core.datums import DATUMS
from hydraulics.core.errors import FieldError, InputError
from hydraulics.formats.cut_lines import CutLines, read_lines_table
from hydraulics.formats.text import MOST_BYTES
from hydraulics.sections.survey import CrossSection
from hydraulics.terrain.lines import lines_on
from hydraulics.terrain.proposing import Spacing

_DRAWN = "The one on the map now"
_STAND_IN_N = 0.04  # to draw the ground before n is given. Nothing is saved with it


class LinesForm(InputsForm):
    """A file comes first, then a request to propose lines, then the box. `lines` is empty unless they were read."""

    def __init__(self, request: HttpRequest, cutter: Cutter, sections: list[CrossSection]) -> None:
        self.cutter, self.lines, self.is_new = cutter, CutLines({}), False
        super().__init__(Spacing, request)
        sources = [*cutter.streams, *[LOW_GROUND] * bool(cutter.site), _DRAWN]
        self.fields["stream"] = choice_field(
            {each: each for each in sources}, blank=None, label="Stream", required=False
        )
        self.fields["file"] = forms.FileField(
            label="File of lines",
            help_text="GeoJSON, a zipped shapefile, DXF, or a table. A line or a layer named “stream” is the stream.",
            required=False,
            allow_empty_file=True,
        )
        self.fields["lines"] = forms.CharField(
            label="Points of the lines",
            help_text="A row for each end and bend: the line's name, then longitude and latitude or easting and "
            "northing.",
            required=False,
            strip=False,
            widget=forms.Textarea({"rows": 8, "spellcheck": "false", "class": "usa-textarea table-input"}),
        )
        self.fields["system"] = forms.CharField(
            label="Coordinate system of the eastings and northings",
            help_text="Its EPSG code. Leave blank if it is the file's own or the terrain's.",
            required=False,
            max_length=300,
        )
        self.problem = ""  # with the page as it first opens, when there is no field to blame
        self.is_proposing = "propose" in request.POST
        if self.is_bound:
            self.data = request.POST.copy()
            self.is_valid()
            return
        try:
            self.lines = self._own_lines(sections) or cutter.propose()
        except InputError as error:
            self.problem = str(error)
        self.initial["lines"] = self.lines.as_table()

    def _own_lines(self, sections: list[CrossSection]) -> CutLines | None:
        system = self.cutter.application.site.get("coordinate_system")
        found = zip(sections, lines_on(self.cutter.terrain, sections, system), strict=True) if system else ()
        own = {each.name: line for each, line in found if line}
        return self.cutter.along_its_stream(own) if own else None

    def clean(self) -> None:
        given, cutter = self.cleaned_data, self.cutter
        upload, system = given.get("file"), given.get("system", "")
        try:
            if given.get("lines", "").strip():
                self.lines = cutter.on_earth(read_lines_table(given["lines"], cutter.terrain.system, system))
        except InputError as error:
            if not (upload or self.is_proposing):
                self.add_error("lines", str(error))
        try:
            if upload:
                self._replace(cutter.read(upload.name, upload.read(MOST_BYTES + 1), system))
            elif self.is_proposing:
                super().clean()
                self._propose(given.get("stream", ""))
        except InputError as error:
            self.add_error("file" if upload else "stream", str(error))

    def _propose(self, stream: str) -> None:
        if stream == _DRAWN and not self.lines.stream:
            raise InputError("There is no stream on the map. Draw one first.")
        if not self.errors:
            self._replace(self.cutter.propose(self.value, self.lines.stream if stream == _DRAWN else stream))

    def _replace(self, lines: CutLines) -> None:
        """A browser does not send a file again, so what it gave is kept in the box."""
        self.lines, self.is_new = lines, True
        self.data["lines"] = lines.as_table()  # type: ignore[index]


class CutForm(InputsForm):
    """`cutting` is as much as can be shown yet, and `problems` says what keeps the lines from being cut."""

    def __init__(self, request: HttpRequest, cutter: Cutter) -> None:
        application = cutter.application
        self.existing = [CrossSection.parse(row.data) for row in drafts.SECTIONS.rows(application)]
        last = self.existing[0] if self.existing else None
        stored = last and {
            "n_channel": last.n_channel,
            "n_overbank": last.n_left,
            "datum_shift_ft": last.terrain_shift_ft or None,
        }
        has_slope = takes_slope(application) and "slope" in application.flood
        omit = {"datum_shift_ft": not cutter.needs_shift, "keep_slope": not has_slope}
        super().__init__(CutOptions, request, omit=[name for name, is_left_out in omit.items() if is_left_out])
        self.initial.update({name: as_typed(value) for name, value in (stored or {}).items()})
        if has_slope:
            self.fields["keep_slope"].label = f"Keep my slope of {as_typed(application.flood['slope'])}"
        if cutter.needs_shift and (datum := application.site.get("datum")):
            self.fields["datum_shift_ft"].required = True
            self.fields["datum_shift_ft"].help_text = (
                f"The terrain is on {DATUMS[cutter.source.datum]}, and your site on {DATUMS[datum]}. If 100.0 on the "
                "terrain is 97.9 on your datum, enter -2.1. Or change the datum on the Site step."
            )
            if shift := as_typed(governing_answer(application).shift_ft(cutter.source.datum, datum)):
                self.initial["datum_shift_ft"] = self.initial.get("datum_shift_ft") or shift
                self.fields["datum_shift_ft"].help_text += f" FEMA's shift for the county is {shift} ft."
        self.drawing = LinesForm(request, cutter, self.existing)
        self.problems = [
            *filter(None, [self.drawing.problem]),
            *(str(cause) for each in self.drawing.errors.values() for cause in each),
        ]
        self.cutting: Cutting | None = None
        self.has_options = self.is_valid()
        if self.drawing.lines.lines and not self.problems:
            self._cut(cutter)

    @property
    def problem_lines(self) -> str:
        return "\n".join(self.problems)

    def _cut(self, cutter: Cutter) -> None:
        flows = getattr(self, "cleaned_data", {}).get("flows") or None
        sketch: dict[str, Any] = {"n_channel": _STAND_IN_N, "flows": flows, "datum_shift_ft": 0}
        try:
            self.cutting = cutter.cut(self.drawing.lines, self.value if self.has_options else CutOptions.parse(sketch))
        except FieldError as error:
            self.show(error)
        except InputError as error:
            self.problems = str(error).splitlines()
