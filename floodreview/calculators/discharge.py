from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from floodreview.calculators.calculator import ESTIMATE, Calculator
from floodreview.studies.discharges import DISCHARGES, estimate_of
from floodreview.studies.sources import SourceForm
from floodreview.ui.forms import InputsForm, Option
from hydraulics.core.errors import InputError
from hydraulics.criteria.discharge import check_comparison
from hydraulics.hydrology import published
from hydraulics.hydrology.comparison import COMPARISON, SiteComparison

_COMPUTED = [option for option in DISCHARGES if option.key != "stated"]


def discharge(request: HttpRequest) -> HttpResponse:
    source = SourceForm(request, [option.key for option in _COMPUTED])
    chooser = source.chooser(_COMPUTED, {})
    context = {"title": "Discharge", "question": "Method", "chooser": chooser, "source": source}
    return _answer(request, chooser.chosen, context)


def _one_method(option: Option, request: HttpRequest) -> HttpResponse:
    source = SourceForm(request, [option.key], alone=True)
    form = InputsForm(option.inputs, source.request, omit=option.omit)
    context: dict[str, Any] = {"title": option.label, "blurb": option.blurb, "form": form}
    if {"area_sqmi", "area_acres", "rainfall_in"} & form.fields.keys():
        context["source"] = source
    if option.key in ("tr-55", "hydrograph"):
        context |= {"curve_numbers": published.rows("curve-numbers"), "sheet_flow": published.rows("sheet-flow")}
    return _answer(request, form, context)


def _answer(request: HttpRequest, form: InputsForm | None, context: dict[str, Any]) -> HttpResponse:
    if estimate := estimate_of(form):
        context |= {"estimate": estimate, "methods": [estimate.method], "metric": True}
    return render(request, "calculators/discharge.html", context)


def compare(request: HttpRequest) -> HttpResponse:
    form = InputsForm(SiteComparison, request)
    blurb = "Choose a region for each set of equations that applies, and give what it needs. Leave the rest blank."
    context: dict[str, Any] = {"title": "Compare discharges", "blurb": blurb, "form": form}
    if form.is_valid():
        try:
            context |= _compared(form.value) | {"methods": [COMPARISON]}
        except InputError as error:
            form.show(error)
    return render(request, "calculators/comparison.html", context)


def _compared(site: SiteComparison) -> dict[str, Any]:
    comparison = site.compare(site.submitted_cfs)
    return {"comparison": comparison, "findings": list(check_comparison(comparison))}


CALCULATORS = (
    Calculator("discharge", "Discharge", "Every method below, on one page.", discharge),
    Calculator(
        "compare-discharges",
        "Compare discharges",
        "Every method for one site, on one plot.",
        compare,
        SiteComparison,
        _compared,
    ),
    *(
        Calculator(each.key, each.label, each.blurb, partial(_one_method, each), each.inputs, ESTIMATE)
        for each in _COMPUTED
    ),
)
