"""Arizona's Level 1 flood depth and floodway width, from the drainage area alone."""

from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import model_validator

from hydraulics.core.data import read_yaml
from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import DrainageArea, Inputs, Output, ask, one_of
from hydraulics.core.methods import SSA_2_96, Method, MethodWarning

_DATA = read_yaml(Path(__file__).with_suffix(".yaml"))
_COUNTIES = sorted({*_DATA["split_counties"], *(c for r in _DATA["depth"].values() for c in r.get("counties", []))})
_KINDS = ("depth", "width")
DRAINAGE_AREA_HELP = (
    "All the land that drains to the wash at the site, not the size of the lot. USGS StreamStats measures it, or ask "
    "the floodplain administrator. 640 acres are 1 sq mi."
)

LEVEL_1 = Method(
    title="Level 1 flood depth and floodway width",
    working="Flood depth above the bottom of the wash, and floodway width, are each a power of the drainage area, "
    "fitted by region to FEMA's studies in Arizona. The setback from the center of the wash is half the width.",
    citation=f"{SSA_2_96}, appendices E and F",
    limits="Small improvements, with no road or embankment across the wash. Not for the Colorado River, or the Little "
    "Colorado at and below Woodruff. The standard gives no range of drainage area.",
)
REGION_NOT_OF_COUNTY = MethodWarning(
    code="region-not-of-county", message="The standard does not list this county in the chosen region. Check its map."
)


def _region_choice(kind: str) -> Any:
    return one_of({key: f"{key}: {region['name']}" for key, region in _DATA[kind].items()})


class Level1Estimate(Output):
    depth_region: str
    width_region: str
    depth_ft: float
    floodway_width_ft: float
    setback_ft: float
    depth_equation: str
    width_equation: str
    warnings: tuple[MethodWarning, ...] = ()


class Level1Wash(Inputs):
    area_sqmi: DrainageArea = ask("Drainage area (sq mi)", DRAINAGE_AREA_HELP)
    county: Annotated[str, one_of({name: name for name in _COUNTIES})] | None = ask("County", default=None)
    depth_region: Annotated[str, _region_choice("depth")] | None = ask(
        "Depth region",
        "Leave blank unless the county is split by the Mogollon Rim. See figure E-1 of SSA 2-96.",
        default=None,
    )
    width_region: Annotated[str, _region_choice("width")] | None = ask(
        "Floodway width region", "Leave blank unless the county is split. See figure F-1.", default=None
    )

    @model_validator(mode="after")
    def _regions_known(self) -> Self:
        for kind in _KINDS:
            self._region(kind)
        return self

    def estimate(self) -> Level1Estimate:
        """Examples E1 and F1 of the standard:

        >>> wash = Level1Wash(area_sqmi=17, county="Cochise").estimate()
        >>> round(wash.depth_ft, 2), round(wash.setback_ft, 1)
        (14.38, 228.3)
        """
        regions = [self._region(kind) for kind in _KINDS]
        fits = [_DATA[kind][region] for kind, region in zip(_KINDS, regions, strict=True)]
        depth, width = (fit["coefficient"] * self.area_sqmi ** fit["power"] for fit in fits)
        depth_equation, width_equation = (f"{fit['coefficient']} A^{fit['power']}" for fit in fits)
        return Level1Estimate(
            depth_region=regions[0],
            width_region=regions[1],
            depth_ft=depth,
            floodway_width_ft=width,
            setback_ft=width / 2,
            depth_equation=depth_equation,
            width_equation=width_equation,
            warnings=tuple(
                REGION_NOT_OF_COUNTY.at(detail=f"{self.county} County, region {region}")
                for kind, region in zip(_KINDS, regions, strict=True)
                if self.county and region not in self._county_regions(kind)
            ),
        )

    def _county_regions(self, kind: str) -> list[str]:
        northern = [next(iter(_DATA[kind]))] if self.county in _DATA["split_counties"] else []
        return northern + [key for key, region in _DATA[kind].items() if self.county in region.get("counties", [])]

    def _region(self, kind: str) -> str:
        field = f"{kind}_region"
        if chosen := getattr(self, field):
            return chosen
        if self.county is None:
            raise FieldError("Choose the county, or both regions.", "county")
        candidates = self._county_regions(kind)
        if self.county in _DATA["split_counties"]:
            below = f"below it, {candidates[1]}" if candidates[1:] else "below it, ask ADWR"
            raise FieldError(
                f"{self.county} County is split. North of the Mogollon Rim choose {candidates[0]}; {below}.", field
            )
        return candidates[0]
