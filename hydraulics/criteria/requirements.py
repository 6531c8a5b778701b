"""Every requirement that a study is checked against."""

from collections.abc import Callable, Iterable

from hydraulics.criteria.buildings import check_buildings
from hydraulics.criteria.discharge import check_discharge
from hydraulics.criteria.fill import check_fills
from hydraulics.criteria.findings import Finding
from hydraulics.criteria.floodway import check_floodway
from hydraulics.criteria.hazard import check_depth_velocity
from hydraulics.criteria.levels import check_level, check_sections
from hydraulics.criteria.maps import check_map_revision, check_rebuilt_floodway
from hydraulics.criteria.paperwork import check_checklist
from hydraulics.criteria.removal import check_removal
from hydraulics.criteria.rise import check_rise
from hydraulics.criteria.roads import check_road
from hydraulics.criteria.surcharge import check_surcharge
from hydraulics.criteria.surveys import check_basis
from hydraulics.rules.provisions import Provisions
from hydraulics.study.document import Study
from hydraulics.study.results import Results

Check = Callable[[Study, Results, Provisions], Iterable[Finding]]

# These are made again under each doubt's second reading, so they are quick, and solve no profile.
OF_THE_WORK: tuple[Check, ...] = (
    check_buildings,
    check_removal,
    check_road,
    check_depth_velocity,
    check_floodway,
    check_rise,
    check_surcharge,
    check_map_revision,
    check_fills,
    check_level,
)
OF_THE_STUDY: tuple[Check, ...] = (
    check_rebuilt_floodway,
    check_discharge,
    check_sections,
    check_basis,
    check_checklist,
)
