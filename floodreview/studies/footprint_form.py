"""The part of a work's form that gives its footprint. However it is given, it ends as the corners in one box."""

from typing import Any

from django import forms
from django.http import HttpRequest

from floodreview.studies import drafts
from floodreview.studies.footprints import Ground
from floodreview.ui.forms import InputsForm, choice_field
from hydraulics.core.errors import InputError, problems_of
from hydraulics.formats.outlines import read_corners, read_outline, write_corners
from hydraulics.formats.text import MOST_BYTES
from hydraulics.maps.outlines import Rectangle, along_line
from hydraulics.study.corners import Corner
from hydraulics.study.works import Work


class RectangleForm(InputsForm):
    """It counts only when it has been changed, so that a rectangle can be placed and then moved another way."""

    def __init__(self, request: HttpRequest, ground: Ground, last_used: str) -> None:
        typed = {
            name: request.POST.get(f"rectangle-{name}", "").strip() for name in (*Rectangle.model_fields, "origin")
        }
        self.mark = "|".join(typed.values())
        is_used = bool(typed["width_ft"] or typed["depth_ft"]) and self.mark != last_used
        super().__init__(Rectangle, request if is_used else None, prefix="rectangle")
        self.fields["origin"] = choice_field({name: name for name in ground.origins}, blank=None, label="Measured from")
        self.order_fields(["width_ft", "depth_ft", "origin"])
        for field in self.fields.values():
            field.required = False  # unless there is a rectangle at all
        self.fields["origin"].required = is_used
        self.initial = dict(typed)


class FootprintForm(forms.Form):
    """A file comes first, then a changed rectangle, then the box. `footprint` is checked, or else empty."""

    prefix = "footprint"
    field_order = ["file", "choice", "system"]
    corners = forms.CharField(
        label="Corners",
        help_text="One to a line, in order around the outline: longitude and latitude, or easting and northing. "
        "Empty the box to remove the footprint.",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 6, "spellcheck": "false", "class": "usa-textarea table-input"}),
    )
    is_line = forms.BooleanField(label="These points are the line of a fence or a wall", required=False)
    file = forms.FileField(
        label="File of the outline",
        help_text="GeoJSON, a zipped shapefile, or a DXF drawing.",
        required=False,
        allow_empty_file=True,
        widget=forms.FileInput({"accept": ".geojson,.json,.zip,.dxf"}),
    )
    choice = forms.CharField(
        label="Which outline", help_text="Only if the file holds several: its number, or its layer.", required=False
    )
    system = forms.CharField(
        label="Coordinate system of the file or corners",
        help_text="For a drawing, or eastings and northings: the EPSG code, such as 2223 for Arizona Central in feet.",
        required=False,
        max_length=300,
    )
    rectangle_used = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, request: HttpRequest, ground: Ground, stored: Any = ()) -> None:
        # A script that was written before there were footprints posts no box, and must not erase one.
        is_posted = self.add_prefix("corners") in request.POST
        initial = {"corners": write_corners(stored), "system": ground.application.site.get("coordinate_system", "")}
        super().__init__(
            request.POST.copy() if is_posted else None, request.FILES if is_posted else None, initial=initial
        )
        self.ground, self.takes_line = ground, ground.kind is drafts.OTHER_WORKS
        self.points: list[Corner] = [(x, y) for x, y in stored if not is_posted]  # a line's own, or the corners
        self.footprint: tuple[Corner, ...] = tuple(self.points)
        self.rectangle = RectangleForm(request, ground, request.POST.get(self.add_prefix("rectangle_used"), ""))
        if not self.takes_line:
            del self.fields["is_line"]
        self.is_valid()
        self.is_changed = [list(corner) for corner in self.footprint] != [list(corner) for corner in stored]

    @property
    def problems(self) -> list[str]:
        """Each after its field's label, to be read away from the field."""
        fields = (field for form in (self, self.rectangle) for field in form)
        return [f"{field.label}: {' '.join(map(str, field.errors))}" for field in fields if field.errors]

    def clean(self) -> None:
        given, source = self.cleaned_data, "corners"
        is_line, system = given.get("is_line", False), given.get("system", "")
        try:
            if upload := given.get("file"):
                source = "file"
                data = upload.read(MOST_BYTES + 1)
                points, is_line = read_outline(
                    upload.name, data, system=system, choice=given.get("choice", ""), takes_line=self.takes_line
                )
            elif self.rectangle.is_valid():
                origin = self.ground.origins[self.rectangle.cleaned_data["origin"]]
                points, is_line, source = self.rectangle.value.corners(origin), False, "rectangle"
            else:
                points = read_corners(given.get("corners", ""), system)
            if source == "corners":
                self.points = points
            corners = along_line(points) if is_line and points else points
            self.points, self.footprint = points, Work.parse({"name": "Work", "footprint": corners}).footprint
        except InputError as error:
            self.add_error("file" if source == "file" else "corners", problems_of(error)[0].cause)
            return
        if source != "corners":  # A browser does not send a file again, so what it gave is kept in the box.
            written = {
                "corners": write_corners(points),
                "is_line": "on" * is_line,
                "rectangle_used": self.rectangle.mark,
            }
            for name, text in written.items():
                self.data[self.add_prefix(name)] = text  # type: ignore[index]
