"""The discharge methods on offer, and the form that sets one beside other estimates."""

from django.http import HttpRequest

from floodreview.studies.models import Application
from floodreview.studies.sources import SourceForm
from floodreview.ui.forms import InputsForm, Option
from hydraulics.core.errors import InputError
from hydraulics.hydrology.comparison import Benchmarks
from hydraulics.hydrology.estimate import Estimate
from hydraulics.hydrology.methods import COMPARED, WAYS, Compared

DISCHARGES = tuple(Option(way.inputs, way.title, way.blurb, ("curve",), way.group) for way in WAYS.values())


def estimate_of(form: InputsForm | None) -> Estimate | None:
    """What a valid form's method gives. A fault that only computing finds is shown on the form."""
    if form is not None and form.is_valid():
        try:
            return form.value.estimate()
        except InputError as error:
            form.show(error)
    return None


class DischargeStep:
    def __init__(self, request: HttpRequest, application: Application) -> None:
        """Under a state's rules, the other state's methods come last."""
        stored = application.discharge | {"curve": application.community.envelope_curve}
        other = {"arizona": "Idaho", "idaho": "Arizona"}.get(application.community.rules)
        offered = [each for each in DISCHARGES if WAYS[each.key].gives_base_flood]
        offered.sort(key=lambda option: other is not None and other in option.group)
        self.source = SourceForm(request, [option.key for option in offered])
        self.chooser = self.source.chooser(offered, stored, application.set_aside.get("discharge"))
        self.comparison = InputsForm(Benchmarks, request, stored=stored.get("compare"), prefix="compare")

    @property
    def is_comparing(self) -> bool:
        return any(field.value() for field in self.comparison)

    def value(self) -> Compared | None:
        """The method with its comparison, if they compute and give what a study needs."""
        if self.source.is_pressed:
            return None
        form = self.chooser.chosen
        estimate = estimate_of(form)
        if form is None or estimate is None or not self.comparison.is_valid():
            return None
        try:
            if estimate.pond_wse_ft is None:
                _ = estimate.base_q_cfs
        except InputError as error:
            form.show(error)
            return None
        data = form.value.to_data()
        if self.comparison.value != Benchmarks.parse({}):
            try:
                self.comparison.value.compare(None, form.value)
            except InputError as error:
                self.comparison.show(error)
                return None
            data["compare"] = self.comparison.value.to_data()
        return COMPARED[data["method"]].parse(data)
