"""Forms for cross sections, culverts and buildings that go beyond one class of declared inputs."""

from collections.abc import Collection, Mapping, Sequence
from typing import Annotated, Any

from django import forms
from django.http import HttpRequest
from pydantic import Field

from floodreview.ui.forms import InputsForm
from floodreview.ui.groups import Group, grouped
from floodreview.ui.tables import TableField
from hydraulics.core.errors import DocumentError, FieldError, InputError, problems_of
from hydraulics.core.inputs import Inputs, Length, Roughness, Rows, ask, one_of
from hydraulics.crossings.structures import INLETS, SHAPES, Culvert
from hydraulics.formats.shots import with_answers
from hydraulics.formats.surveys import GroundTable, ReadReach, read_reach
from hydraulics.formats.tables import Table
from hydraulics.sections.survey import CrossSection
from hydraulics.study.enclosures import Enclosed, Enclosure
from hydraulics.study.works import Building

_GROUND_ONLY = ("points", "left_bank_ft", "right_bank_ft")


_Units = Annotated[str, one_of({"feet": "Feet", "meters": "Meters"})]
_Mark = Annotated[str, one_of({"point": "A point: 1,234.5", "comma": "A comma: 1.234,5"})]
_Shots = Annotated[str, Field(max_length=2_000)]


class ReachOptions(Inputs):
    order: Annotated[str, one_of({"downstream": "Upstream first", "upstream": "Downstream first"})] = ask(
        "The sections are listed", default="downstream"
    )
    n_channel: Roughness | None = ask("Manning's n", "Only for sections that have none in the table.", default=None)
    length_channel_ft: Length | None = ask(
        "Distance between sections (ft)", "Only for sections that have none in the table.", default=None
    )
    units: _Units | None = ask("Units", "For columns that state none. Otherwise they are taken as feet.", default=None)
    decimal_mark: _Mark | None = ask("Decimal mark", "Only where the numbers leave it in doubt.", default=None)
    ground: _Shots | None = ask("Shots to take as ground", "Codes or rows, as in “WS, row 12”.", default=None)
    not_ground: _Shots | None = ask("Shots to leave out", "Water, marks and decks are left out already.", default=None)

    def read(self, points: str, sections: str, lines: str) -> ReadReach:
        """The reach, upstream first."""
        defaults = self.model_dump(include={"n_channel", "length_channel_ft"}, exclude_none=True)
        answers = {"Units": self.units, "Decimal mark": self.decimal_mark}
        stated = [f"{question}: {answer}" for question, answer in answers.items() if answer]
        points = with_answers(points, self.ground, self.not_ground)
        return read_reach(
            points, sections, defaults, lines=lines, stated=stated, downstream_first=self.order == "upstream"
        )


class ReachForm(InputsForm):
    reach: ReadReach

    def __init__(self, request: Any) -> None:
        super().__init__(ReachOptions, request)
        self.fields["points"] = TableField(
            label="Ground points",
            help_text="Section, station and elevation, left to right facing downstream. Sections may also stand one "
            "under another, side by side or one to a sheet, or come as a surveyor's point file, DXF or LandXML.",
            placeholder="section,station_ft,elevation_ft",
        )
        self.fields["sections"] = TableField(
            label="Banks, roughness and lengths",
            required=False,
            rows=5,
            help_text="A row for each section, with any of the columns in the example. Lengths run to the next section "
            "downstream.",
            placeholder="section,left_bank_ft,right_bank_ft,n_left,n_channel,n_right,length_channel_ft",
        )
        self.fields["lines"] = TableField(
            label="Section lines",
            required=False,
            rows=4,
            help_text="For a point file: each line's left end, any bends and right end. Without them, a section runs "
            "straight between its end shots.",
            placeholder="section,northing_ft,easting_ft",
        )

    def clean(self) -> None:
        super().clean()
        if not self.errors:
            try:
                self.reach = self.value.read(*(self.cleaned_data[name] for name in ("points", "sections", "lines")))
            except FieldError as error:
                self.show(error)


class SectionForm(InputsForm):
    """A table of existing and proposed ground side by side gives each box its own, or both if it stands alone."""

    def read(self, name: str, text: str, table: Rows) -> Table:
        rows = super().read(name, text, table)
        if not (isinstance(rows, GroundTable) and rows.proposed):
            return rows
        if name == "proposed_points":
            return rows.proposed
        if self.cleaned_data.get("proposed_points"):
            rows.notes.append("Its proposed ground is not used, since that is given in its own box below.")
        else:
            self._data["proposed_points"] = [table.values(row.cells) for row in rows.proposed]
        return rows


def sketch(form: InputsForm) -> tuple[CrossSection | None, bool]:
    """The section as far as a half-filled form gives one, and whether that is all of it."""
    data = (form.entered() if form.is_bound else form.stored) | {"name": "sketch"}
    attempts = [data]
    for count in (3, 1):
        attempts.append({key: data.get(key) for key in (*_GROUND_ONLY[:count], "name")} | {"n_channel": 0.035})
    for attempt in attempts:
        try:
            return CrossSection.parse(attempt), attempt is data
        except DocumentError:
            continue
    return None, False


def _inlets() -> list[tuple[str, Any]]:
    """Under the shapes that they fit, each with its usual entrance loss."""
    labels = {
        key: inlet.words + (f" (entrance loss {inlet.entrance_loss})" if inlet.entrance_loss else "")
        for key, inlet in INLETS.items()
    }
    groups = [(SHAPES[shape], [row for row in labels.items() if shape in INLETS[row[0]].shapes]) for shape in SHAPES]
    return [("", "Choose one"), *groups]


class CulvertForms:
    """A form for each group of barrels. Those after the first count only if their rise is filled in."""

    def __init__(self, request: HttpRequest, stored: Sequence[Mapping[str, Any]] = ()) -> None:
        self.forms = []
        for index in range(max(len(stored) + 1, 3)):
            prefix, data = f"culvert{index}", stored[index] if index < len(stored) else None
            used = index == 0 or request.POST.get(f"{prefix}-rise_ft", "").strip()
            form = InputsForm(Culvert, request if used else None, stored=data, omit=("stations_ft",), prefix=prefix)
            inlet = form.fields["inlet"]
            form.fields["inlet"] = forms.ChoiceField(choices=_inlets, label=inlet.label, help_text=inlet.help_text)
            if request.method == "POST" and not used:
                form.initial = {name: request.POST.get(form.add_prefix(name)) for name in form.fields}
            self.forms.append(form)

    @property
    def errors(self) -> bool:
        return any(form.errors for form in self.forms)

    def values(self) -> list[Culvert]:
        return [form.value for form in self.forms if form.is_valid()]

    def show(self, error: FieldError) -> None:
        """Put a fault that was found among the `values` at its field."""
        _, index, field = error.path
        [form for form in self.forms if form.is_valid()][int(index)].refuse(str(field), str(error))


class EnclosureForm(InputsForm):
    """It counts only if something is filled in, and it is not marked for removal."""

    _ORDER = (
        *("enclosure_name", "enclosure_use", "enclosure_sqft", "enclosure_floor_ft", "openings", "opening_net_sqin"),
        *("opening_walls", "opening_tall_in", "opening_height_ft", "opening_bottom_ft"),
    )
    _FOLDED = {
        "Engineered openings": ("openings_certified", "rated_sqft"),
        "Sloping ground, or a crawlspace below grade": ("outside_grade_ft", "wall_top_ft"),
    }

    def __init__(self, request: HttpRequest, index: int, stored: Enclosure | None) -> None:
        self.prefix = f"enclosure{index}" if index else None
        typed = {name: request.POST.get(self.add_prefix(name), "") for name in (*Enclosure.model_fields, "remove")}
        is_used = any(text.strip() for text in typed.values()) and not typed["remove"]
        super().__init__(
            Enclosure, request if is_used else None, stored=stored.to_data() if stored else None, prefix=self.prefix
        )
        self.order_fields(self._ORDER)
        self.is_shown = is_used or stored is not None
        if stored:
            self.fields["remove"] = forms.BooleanField(label="Remove this enclosure", required=False)
        if request.method == "POST" and not is_used:
            self.initial = dict(typed)

    @property
    def groups(self) -> list[Group]:
        return grouped(self, self._FOLDED)


class BuildingForm(InputsForm):
    """With a form for each of its enclosures, and for a few more."""

    _SPARE = 3

    def __init__(self, request: HttpRequest, stored: Mapping[str, Any] | None, omit: Collection[str]) -> None:
        own = {name: value for name, value in (stored or {}).items() if name not in Enclosed.model_fields}
        super().__init__(Building, request, stored=own, omit={*omit, *Enclosed.model_fields, "enclosures"})
        kept = [*(Building.parse(stored).all_enclosures if stored else ()), *[None] * self._SPARE]
        self.enclosures = [EnclosureForm(request, index, each) for index, each in enumerate(kept)]

    @property
    def last_shown(self) -> int:
        """Counted from 1, and 0 if it has none."""
        return max((count for count, form in enumerate(self.enclosures, start=1) if form.is_shown), default=0)

    def clean(self) -> None:
        self._data["enclosures"] = [form.value for form in self.enclosures if form.is_valid()]
        super().clean()
        if any(form.errors for form in self.enclosures):
            self.add_error(None, "An enclosure needs correcting, below.")

    def show(self, error: InputError) -> None:
        valid = [form for form in self.enclosures if form.is_valid()]
        for problem in problems_of(error):
            match problem.path:
                case ("enclosures", int(index), str(name)):
                    valid[index].refuse(name, problem.cause)
                case _:
                    super().show(DocumentError([problem]))
