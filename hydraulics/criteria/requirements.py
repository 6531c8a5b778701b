"""Every requirement that a study is checked against."""

from hydraulics.criteria.buildings import check_buildings
from hydraulics.criteria.discharge import check_discharge
from hydraulics.criteria.equipment import check_other_works
from hydraulics.criteria.fill import check_fills
from hydraulics.criteria.floodway import check_floodway
from hydraulics.criteria.hazard import check_ao_velocity, check_depth_velocity, check_fan, check_setback
from hydraulics.criteria.levels import check_level, check_sections
from hydraulics.criteria.maps import check_map_revision, check_rebuilt_floodway
from hydraulics.criteria.obstructions import check_obstructions
from hydraulics.criteria.paperwork import check_checklist
from hydraulics.criteria.purpose import Check, of_construction
from hydraulics.criteria.removal import check_removal
from hydraulics.criteria.rise import check_rise
from hydraulics.criteria.roads import check_road
from hydraulics.criteria.storage import check_storage
from hydraulics.criteria.surcharge import check_surcharge
from hydraulics.criteria.surveys import check_basis

# These are made again under each doubt's second reading, so they are quick, and solve no profile.
OF_THE_WORK: tuple[Check, ...] = (
    of_construction(check_buildings),
    check_other_works,
    check_obstructions,
    check_removal,
    check_road,
    of_construction(check_depth_velocity),
    of_construction(check_ao_velocity),
    of_construction(check_setback),
    of_construction(check_floodway),
    of_construction(check_rise),
    check_surcharge,
    of_construction(check_map_revision),
    of_construction(check_fills),
    of_construction(check_storage),
    check_level,
)
OF_THE_STUDY: tuple[Check, ...] = (
    check_rebuilt_floodway,
    check_discharge,
    check_sections,
    check_basis,
    check_fan,
    check_checklist,
)
