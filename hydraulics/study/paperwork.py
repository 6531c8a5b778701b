"""What stands behind a study's numbers: its survey, its certifier, FEMA's map and the checklist."""

from typing import Annotated

from pydantic import Field

from hydraulics.core.datums import DATUMS
from hydraulics.core.inputs import Column, Elevation, Inputs, Name, Number, Rows, Text, YesOrNo, ask, between, one_of
from hydraulics.rules.checklist import CHECKLIST

_CERTIFIERS = {"engineer": "A registered engineer", "surveyor": "A licensed land surveyor", "nobody": "Neither"}

_MapDatum = Annotated[str, one_of({key: words for key, words in DATUMS.items() if key != "assumed"})]
_Topography = Annotated[str, one_of({"survey": "A field survey", "map": "A topographic map"})]
_FloodwayTable = Annotated[
    tuple[tuple[Name, Elevation], ...],
    Field(max_length=2_000),
    Rows((Column("section", ("name", "station"), text=True), Column("wse_ft", ("with floodway", "elevation")))),
]


class Answer(Inputs):
    answer: YesOrNo = ask("Answer")
    note: Text = ask("Note", default="")
    attachment: Text = ask("Attachment", default="")


class Paperwork(Inputs):
    benchmark: Text = ask(
        "Benchmark",
        "The mark that the survey is tied to, by its published name. On an assumed datum, your own mark.",
        default="",
    )
    benchmark_ft: Elevation | None = ask("Benchmark elevation (ft)", "On your survey's datum.", default=None)
    certified_by: Annotated[str, one_of(_CERTIFIERS)] | None = ask("Who certifies the study", default=None)
    map_datum: _MapDatum | None = ask("Datum of FEMA's map", "From the map's legend.", default=None)
    clomr: Text = ask(
        "FEMA's case number for a conditional map revision (CLOMR)", "If one has been issued.", default=""
    )
    published_floodway: _FloodwayTable = ask(
        "Published floodway elevations",
        "Only if FEMA's floodway model was rebuilt: each section's name, and its “with floodway” elevation in the "
        "Floodway Data Table, on your survey's datum.",
        default=(),
    )
    community_number: Text = ask("FEMA's community number", default="")
    map_panel: Text = ask("Map panel", default="")
    map_date: Text = ask("Map date", default="")
    topography: _Topography | None = ask("The ground elevations come from", default=None)
    map_scale_ft: Annotated[Number, between(1, 1e5)] | None = ask(
        "Topographic map's scale (ft to the inch)", default=None
    )
    contour_interval_ft: Annotated[Number, between(0.1, 200)] | None = ask("Its contour interval (ft)", default=None)
    checklist: dict[Annotated[str, one_of({key: item.title for key, item in CHECKLIST.items()})], Answer] = ask(
        "Checklist", default={}
    )
