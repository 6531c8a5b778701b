"""Methods that are only data. Each file in `equations/regional` becomes a method, with its form and its command."""

from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

from pydantic import create_model, model_validator

from hydraulics.core.inputs import ask, one_of
from hydraulics.core.methods import Method, MethodWarning
from hydraulics.core.units import plain
from hydraulics.hydrology.basin import CHARACTERISTICS, Watershed, watershed_warnings
from hydraulics.hydrology.estimate import Band, DischargeInputs, Estimate, order_warnings, table
from hydraulics.hydrology.published import EQUATIONS, read_equations
from hydraulics.hydrology.regression import EquationSet

_PREDICTION_LEVEL = 0.90


class RegionalSet(EquationSet):
    title: str
    blurb: str
    state: str
    citation: str
    limits: str
    unverified: str = ""
    region_title: str = "Flood region"
    region_help: str = ""

    def label(self, region: str) -> str:
        name = self.regions[region].name
        return f"Region {region}, {name}" if region.isdigit() and region not in name else name

    @property
    def region_choice(self) -> Any:
        return Annotated[str, one_of({key: self.label(key) for key in self.regions})]


class RegionalRegression(DischargeInputs):
    equations: ClassVar[RegionalSet]
    region: str
    if TYPE_CHECKING:  # declared with the characteristics, so that it is asked last
        watershed: str

    @model_validator(mode="after")
    def _has_its_characteristics(self) -> Self:
        self.equations.regions[self.region].require(self, f"“{self.equations.label(self.region)}”")
        return self

    def estimate(self) -> Estimate:
        equations, basin = self.equations, self.model_dump()
        region = equations.regions[self.region]
        q_cfs, error_log = equations.q_cfs(self.region, basin), equations.error_log(self.region, basin)
        if all(equation.covariance for equation in region.equations.values()):
            from scipy.special import stdtrit

            spread = {
                years: error * stdtrit(region.gages - len(region.floods[years].covariance), (1 + _PREDICTION_LEVEL) / 2)
                for years, error in error_log.items()
            }
            band = Band.about(q_cfs, spread, f"{_PREDICTION_LEVEL:.0%} prediction interval")
            errors = "The interval is Student's t times this site's standard error, from the published covariance."
        else:
            band = Band.about(q_cfs, error_log, "One average standard error")
            errors = "No covariance is at hand, so the error is the average over the gages."
        rows = [
            (f"{plain(years)}-year", equations.written(each, basin), 10 ** equations.log_q(each, basin), each.error)
            for years, each in region.equations.items()
        ]
        warnings = [*watershed_warnings(self.watershed), *region.range_warnings(self, "the region")]
        if equations.unverified:
            warnings.append(MethodWarning(code="one-transcription", message=equations.unverified))
        return Estimate(
            q_cfs=q_cfs,
            level=2,
            method=Method(
                title=equations.title,
                working=f"Each flood is a regression on the watershed's characteristics. {errors}",
                citation=equations.citation,
                limits=f"{equations.limits} {equations.unverified}".strip(),
            ),
            state=equations.state,
            band=band,
            error_log=error_log,
            tables=(table(equations.label(self.region), rows, ("Flood", "log Q", "Q (cfs)", "Average error (%)")),),
            warnings=(*warnings, *order_warnings(q_cfs)),
        )


def regional_method(key: str, equations: RegionalSet) -> type[RegionalRegression]:
    fields: dict[str, Any] = {
        "method": (Literal[key], key),
        "region": (equations.region_choice, ask(equations.region_title, equations.region_help)),
    }
    for name, characteristic in CHARACTERISTICS.items():
        users = [region for region, each in equations.regions.items() if name in each.ranges]
        if len(users) == len(equations.regions):
            fields[name] = characteristic.field(required=True)
        elif users:
            fields[name] = characteristic.field(f"For {'; '.join(map(equations.label, users))}.")
    fields["watershed"] = (Watershed, ask("Kind of watershed", default="rural"))
    method = create_model(key.title().replace("-", ""), __base__=RegionalRegression, **fields)
    method.equations = equations
    return method


REGIONAL = {
    path.stem: regional_method(path.stem, RegionalSet.parse(read_equations(f"regional/{path.stem}")))
    for path in sorted((EQUATIONS / "regional").glob("*.yaml"))
}
