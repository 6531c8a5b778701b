# Each provision is a list, oldest first. An amendment adds an entry with its `effective` date.
# An entry with no date has been in force for as long as FloodReview looks back.
# `options` are those that a community may adopt, at a value of its own, and repeal. A state's own value closes one.
title: NFIP minimum
options:
  - critical_freeboard_ft
  - critical_above_500_year
  - below_grade_crawlspaces
  - manufactured_home_frame
  - ao_velocity_fps
  - erosion_setback_ft
  - compensatory_storage_pct
provisions:
  freeboard_ft:
    - {value: 0, citation: "44 CFR 60.3(c)(2), (c)(3) and (b)(4)"}
  floor_above_encroached_surface:
    - {value: false, citation: "44 CFR 60.3(c)(2)"}
  floor_above_energy_line:
    - {value: false, citation: "FEMA 265, chapter V, Hydraulics"}
  allowed_rise_ft:
    - {value: 1.0, citation: "44 CFR 60.3(c)(10) and (d)(2)"}
  rise_limit_in_zone_a:
    - {value: false, citation: "44 CFR 60.3(b)(4) and (c)(10)"}
  mapped_floodway_rise_ft:
    - {value: 0, citation: "44 CFR 60.3(d)(3)"}
  floodway_kept_clear:
    - {value: true, citation: "44 CFR 60.3(d)(3) and (b)(4)"}
  levels_of_analysis:
    - {value: true, citation: "FEMA 265, chapter V"}
  large_project_lots:
    - {value: 50, citation: "44 CFR 60.3(b)(3)"}
  large_project_acres:
    - {value: 5, citation: "44 CFR 60.3(b)(3)"}
  above_grade_ft:
    - {value: 2, citation: "FEMA 265, chapter III"}
  ao_without_depth_ft:
    - {value: 2, citation: "44 CFR 60.3(c)(7) and (c)(8)"}
  floodproofing_barred:
    - {value: false, citation: "44 CFR 60.3(c)(3) and (c)(4)"}
  equipment_elevated:
    - {value: false, citation: "44 CFR 60.3(a)(3)(iv)"}
  least_openings:
    - {value: 2, citation: "44 CFR 60.3(c)(5)"}
  opening_sqin_per_sqft:
    - {value: 1, citation: "44 CFR 60.3(c)(5)"}
  opening_height_ft:
    - {value: 1, citation: "44 CFR 60.3(c)(5)"}
  opening_walls:
    - {value: 2, citation: "FEMA Technical Bulletin 1"}
  crawlspace_depth_ft:
    - {value: 2, citation: "FEMA Technical Bulletin 11 (unverified)"}
  crawlspace_height_ft:
    - {value: 4, citation: "FEMA Technical Bulletin 11 (unverified)"}
  crawlspace_velocity_fps:
    - {value: 5, citation: "FEMA Technical Bulletin 11 (unverified)"}
  existing_park_elevated:
    - {value: false, citation: "44 CFR 60.3(c)(12)"}
  existing_park_piers_in:
    - {value: 36, citation: "44 CFR 60.3(c)(12)"}
  vehicle_days:
    - {value: 180, citation: "44 CFR 60.3(c)(14)"}
  vehicle_sqft:
    - {value: 400, citation: "44 CFR 59.1, recreational vehicle"}
  substantial_pct:
    - {value: 50, citation: "44 CFR 59.1, substantial improvement and substantial damage"}
  look_back_years:
    - {value: 0, citation: "44 CFR 59.1, substantial improvement and substantial damage"}
  simplified_methods_barred:
    - {value: false, citation: "FEMA 265, chapter V"}
  preliminary_data_binds:
    - {value: true, citation: "44 CFR 60.3(b)(4); FEMA 265, chapter III"}
  sections_apart_ft:
    - {value: 500, citation: "FEMA 265, chapter V, Number of Cross Sections Required"}
  sections_fall_ft:
    - {value: 1, citation: "FEMA 265, chapter V, Number of Cross Sections Required"}
  assumed_datum_barred:
    - {value: false, citation: "FEMA 265, chapter V, Datum Requirements for Field Surveys"}
  map_datum_required:
    - {value: true, citation: "44 CFR 59.1, mean sea level, and 60.3(b)(5)"}
  benchmark_required:
    - {value: true, citation: "FEMA 265, chapter V, Datum Requirements for Field Surveys"}
  survey_certified:
    - {value: true, citation: "FEMA 265, chapter V, Datum Requirements for Field Surveys"}
  map_change_certified:
    - {value: true, citation: "44 CFR 65.6(f); FEMA 265, chapter III"}
  floodway_certified:
    - {value: true, citation: "44 CFR 65.7(d)"}
  rebuilt_floodway_ft:
    - {value: 0.1, citation: "ITD Design Manual, appendix B, B.20.01"}
  clomr_rise_ft:
    - {value: 1.0, citation: "44 CFR 60.3(c)(13), (d)(4) and 65.12(a)"}
  new_data_months:
    - {value: 6, citation: "44 CFR 65.3"}
  loma_above_flood_ft:
    - {value: 0, citation: "44 CFR 70.4 and 65.5(b)"}
  lomr_f_above_flood_ft:
    - {value: 0, citation: "44 CFR 65.5(a)"}
