from typing import Annotated, Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from pydantic import Field

from floodreview.calculators.calculator import Calculator, worked
from floodreview.studies.forms import CulvertForms
from floodreview.ui.forms import InputsForm
from hydraulics.core.errors import FieldError
from hydraulics.criteria.road_limits import Backwater, Clearance, Cover, DesignFloods
from hydraulics.crossings.culverts import CULVERT_FLOW
from hydraulics.crossings.performance import Road, performance
from hydraulics.crossings.protection import AbutmentRiprap, BankRiprap, Filter, PierRiprap, SlottedDrain
from hydraulics.crossings.scour import Contraction, Pier
from hydraulics.crossings.structures import Culvert
from hydraulics.crossings.weirs import WEIR_FLOW


class CulvertRoad(Road):
    culverts: Annotated[tuple[Culvert, ...], Field(min_length=1, max_length=10)]


def _calculate(request: HttpRequest, title: str, culverts: CulvertForms | None) -> HttpResponse:
    form = InputsForm(Road, request)
    context: dict[str, Any] = {"title": title, "form": form, "culverts": culverts}
    if form.is_valid() and not (culverts and culverts.errors):
        from hydraulics.plots.crossings import performance_svg

        try:
            found = performance(form.value, culverts.values() if culverts else ())
        except FieldError as error:
            (culverts or form).show(error)
        else:
            methods = [CULVERT_FLOW, WEIR_FLOW] if culverts else [WEIR_FLOW]
            context |= {"found": found, "svg": performance_svg(found), "methods": methods}
    return render(request, "calculators/crossing.html", context)


def culvert(request: HttpRequest) -> HttpResponse:
    return _calculate(request, "Culvert", CulvertForms(request))


def weir(request: HttpRequest) -> HttpResponse:
    return _calculate(request, "Flow over a road", None)


CALCULATORS = (
    Calculator(
        "culvert",
        "Culvert",
        "Headwater, outlet velocity, road overflow and the performance curve.",
        culvert,
        CulvertRoad,
        lambda given: performance(given, given.culverts),
    ),
    Calculator(
        "weir",
        "Flow over a road",
        "Headwater over an uneven road or dam, with submergence.",
        weir,
        Road,
        lambda given: performance(given, ()),
    ),
    worked("design-floods", "Design floods", "Which floods ITD uses for design and for scour.", DesignFloods),
    worked("clearance", "Bridge clearance", "Above the 50-year flood, against a stated minimum.", Clearance),
    worked("backwater-limits", "Backwater limits", "The rise allowed from a crossing or temporary works.", Backwater),
    worked("allowable-headwater", "Allowable headwater", "ITD's limit for a culvert, from the subgrade.", Cover),
    worked("contraction-scour", "Contraction scour", "Live-bed or clear-water, under a bridge.", Contraction),
    worked("pier-scour", "Pier scour", "The depth of the hole at a pier.", Pier),
    worked("bank-riprap", "Riprap on a bank or bed", "The median stone for a channel.", BankRiprap),
    worked("pier-riprap", "Riprap at a pier", "The median stone around a pier.", PierRiprap),
    worked("abutment-riprap", "Riprap at an abutment", "The median stone at a bridge's ends.", AbutmentRiprap),
    worked("filter-fabric", "Filter fabric", "Whether riprap needs it, from the gradations.", Filter),
    worked("slotted-drain", "Slotted drain", "The length that takes a gutter's flow.", SlottedDrain),
)
