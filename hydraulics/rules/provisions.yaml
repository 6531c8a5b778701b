# Every value that a rule set may give, by topic and then by the finding that it decides.
# One with a `method` counts only under that way of finding the flood.
# A community may change one that has a `stricter` direction, that way only, or adopt one of its rule set's `options`.
# A provision with no unit is yes or no. A check whose provision a rule set lacks is not made.
Buildings:
  lowest-floor:
    freeboard_ft: {title: Freeboard above the base flood elevation, unit: ft, stricter: higher}
    floor_above_encroached_surface: {title: Floors are set from the encroached water surface, stricter: higher}
    floor_above_energy_line: {title: Floors are set from the energy line in critical or supercritical flow, stricter: higher}
    level_1_above_grade_ft: {title: Level 1 floor above the highest adjacent ground, unit: ft, stricter: higher, method: level-1}
    above_grade_ft: {title: 'Floor above the highest adjacent ground, with no flood elevation', unit: ft, stricter: higher, method: above-grade}
    ao_without_depth_ft: {title: Floor above the highest adjacent ground in Zone AO with no depth number, unit: ft, stricter: higher, method: zone-ao}
    critical_freeboard_ft: {title: Freeboard for a critical facility, unit: ft}
    critical_above_500_year: {title: A critical facility also stands at or above the 500-year flood}
  floodproofing:
    floodproofing_barred: {title: 'A non-residential building must be raised, not floodproofed', stricter: higher}
  equipment:
    equipment_elevated: {title: Equipment is held to the floor's height, stricter: higher}
  flood-openings:
    least_openings: {title: Fewest flood openings in an enclosure, unit: openings, stricter: higher}
    opening_sqin_per_sqft: {title: Net open area for each square foot enclosed, unit: sq in, stricter: higher}
    opening_height_ft: {title: Greatest height of an opening's bottom above the ground, unit: ft, stricter: lower}
    opening_walls: {title: Recommended number of walls with openings, unit: walls, stricter: higher}
  crawlspace:
    below_grade_crawlspaces: {title: A crawlspace may be below grade within the limits of Technical Bulletin 11}
    crawlspace_depth_ft: {title: 'For a crawlspace below grade, the greatest depth below the ground outside', unit: ft, stricter: lower}
    crawlspace_height_ft: {title: 'For a crawlspace below grade, the greatest height to the top of the foundation wall', unit: ft, stricter: lower}
    crawlspace_velocity_fps: {title: 'For a crawlspace below grade, the greatest velocity of the flood', unit: ft/s, stricter: lower}
  home-frame:
    manufactured_home_frame: {title: The frame and equipment of a manufactured or factory-built building are held to the floor's height}
  home-piers:
    existing_park_elevated: {title: A home in an existing park must be raised like any other, stricter: higher}
    existing_park_piers_in: {title: 'Otherwise, least height of its piers', unit: in, stricter: higher}
  recreational-vehicle:
    vehicle_days: {title: Days on site from which a vehicle must be road-ready or raised, unit: days, stricter: lower}
    vehicle_sqft: {title: Largest recreational vehicle, unit: sq ft, stricter: lower}
  substantial-improvement:
    substantial_pct: {title: Share of market value from which work or damage is substantial, unit: '%', stricter: lower}
    look_back_years: {title: Years of earlier work that are added in, unit: years, stricter: higher}
  depth-velocity:
    house_depth_velocity: {title: 'Depth × velocity limit, houses', unit: sq ft/s, stricter: lower}
    house_depth_ft: {title: 'Depth limit, houses', unit: ft, stricter: lower}
    mobile_home_depth_velocity: {title: 'Depth × velocity limit, mobile homes', unit: sq ft/s, stricter: lower}
    mobile_home_depth_ft: {title: 'Depth limit, mobile homes', unit: ft, stricter: lower}
    depth_velocity_either_fails: {title: Passing either the depth or the depth × velocity limit fails, stricter: higher}
  ao-velocity:
    ao_velocity_fps: {title: Greatest velocity at a building in Zone AO, unit: ft/s}
  erosion-setback:
    erosion_setback_ft: {title: Erosion setback of a building from the stream's bank, unit: ft}
Fill:
  compensatory-storage:
    compensatory_storage_pct: {title: 'Compensatory storage: the share of lost flood storage that is dug out again', unit: '%'}
  fill-height:
    pad_freeboard_ft: {title: Fill pad above the flood, unit: ft, stricter: higher}
  fill-compaction:
    fill_compaction_pct: {title: Compaction of a fill pad, unit: '%', stricter: higher}
  fill-slope:
    fill_side_slope: {title: Least run of a fill slope for each foot of rise, unit: ft, stricter: higher}
  fill-protection:
    fill_armor_above_fps: {title: Velocity above which a fill slope is armored, unit: ft/s, stricter: lower}
  fill-apron:
    fill_apron_ft: {title: Recommended apron around a building on fill, unit: ft, stricter: higher}
Studies:
  analysis-level:
    levels_of_analysis: {title: The method must suit the project}
    arizona_levels: {title: Arizona's three levels of analysis apply}
    standard_above_sqmi: {title: Drainage area above which an unmapped wash is regulated, unit: sq mi, stricter: lower}
    standard_above_cfs: {title: 100-year discharge above which an unmapped wash is regulated, unit: cfs, stricter: lower}
    simplified_methods_barred: {title: Every project needs a detailed method, stricter: higher}
    large_project_lots: {title: Lots above which a detailed study is needed, unit: lots, stricter: lower}
    large_project_acres: {title: Acres above which a detailed study is needed, unit: acres, stricter: lower}
  preliminary-data:
    preliminary_data_binds: {title: 'In Zone A, a preliminary study''s elevation binds unless it is under appeal'}
  section-spacing:
    level_2_sections: {title: Fewest cross sections at Level 2, unit: sections, stricter: higher}
    level_2_least_spacing_ft: {title: Least spacing of sections at Level 2, unit: ft}
    level_2_most_spacing_ft: {title: Greatest spacing of sections at Level 2, unit: ft, stricter: lower}
  section-count:
    sections_apart_ft: {title: Spacing above which a steep stretch needs another section, unit: ft, stricter: lower}
    sections_fall_ft: {title: Fall in the flood above which a stretch is steep, unit: ft, stricter: lower}
  datum:
    assumed_datum_barred: {title: No study may use an assumed datum, stricter: higher}
    map_datum_required: {title: Elevations are on the datum of FEMA's map}
  benchmark:
    benchmark_required: {title: A survey names its benchmark}
  certifier:
    survey_certified: {title: An engineer or surveyor certifies a survey}
    map_change_certified: {title: An engineer or surveyor certifies a study for a map change}
    floodway_certified: {title: An engineer certifies a floodway or no-rise analysis}
Encroachment and map changes:
  rise:
    allowed_rise_ft: {title: Allowed rise in the base flood, unit: ft, stricter: lower}
    rise_limit_in_zone_a: {title: The allowed rise also binds where FEMA has published no elevations, stricter: higher}
    mapped_floodway_rise_ft: {title: Allowed rise from work in a mapped floodway, unit: ft}
  floodway:
    floodway_kept_clear: {title: Nothing may be built in a computed floodway}
  rebuilt-floodway:
    rebuilt_floodway_ft: {title: A rebuilt floodway model matches the published one within, unit: ft, stricter: lower}
  clomr:
    clomr_rise_ft: {title: Rise outside a floodway above which FEMA's approval (CLOMR) comes first, unit: ft, stricter: lower}
  lomr:
    new_data_months: {title: Time to send FEMA a change in the base flood, unit: months, stricter: lower}
  loma:
    loma_above_flood_ft: {title: 'Natural ground above the flood, for a LOMA', unit: ft}
  lomr-f:
    lomr_f_above_flood_ft: {title: 'Filled ground above the flood, for a LOMR-F', unit: ft, stricter: higher}
Road crossings:
  road-overtopping:
    road_dry_in_design_flood: {title: The 50-year flood does not cross the road}
  rise:
    road_rise_limit_in_zone_a: {title: The allowed rise binds a road crossing in Zone A too}
  road-headwater:
    subgrade_freeboard_ft: {title: Freeboard from a culvert's headwater to the subgrade, unit: ft, stricter: higher}
  road-backwater:
    backwater_in_right_of_way: {title: A culvert's backwater stays within the right-of-way}
  road-outlet:
    outlet_protection: {title: An outlet is protected if the channel cannot stand its velocity}
  road-clearance:
    bridge_clearance_ft: {title: 'Least clearance of a bridge, whatever the designer states', unit: ft, stricter: higher}
  road-scour:
    scour_computed: {title: Contraction and pier scour are computed for the scour floods}
  road-riprap:
    abutment_riprap: {title: Abutments are protected by riprap}
  road-filter:
    filter_fabric: {title: Riprap that fails the filter test lies on fabric}
  road-temporary:
    temporary_rise_ft: {title: Rise allowed from temporary works in a floodway, unit: ft, stricter: lower}
    temporary_most_rise_ft: {title: Rise allowed from them at the official's judgement, unit: ft, stricter: lower}
    temporary_months: {title: Time that a temporary crossing may stay, unit: months, stricter: lower}
