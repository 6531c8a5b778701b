title: Idaho
extends: nfip
# Idaho Code 46-1022 encourages a community to build to the flood protection elevation, and does not require it.
options: [floor_above_encroached_surface]
provisions:
  floor_above_encroached_surface:
    - {value: true, citation: "Idaho Code 46-1021, flood protection elevation"}
  road_dry_in_design_flood:
    - {value: true, citation: "ITD Design Manual, appendix B, B.10.01 and B.10.10"}
  subgrade_freeboard_ft:
    - {value: 2, citation: "ITD Design Manual, appendix B, B.10.13"}
  backwater_in_right_of_way:
    - {value: true, citation: "ITD Design Manual, appendix B, B.10.13"}
  outlet_protection:
    - {value: true, citation: "ITD Design Manual, appendix B, B.10.12"}
  bridge_clearance_ft:
    - {value: 0, citation: "ITD Design Manual, appendix B, B.10.01, freeboard"}
  scour_computed:
    - {value: true, citation: "ITD Design Manual, appendix B, B.10.09 and B.10.10"}
  abutment_riprap:
    - {value: true, citation: "ITD Design Manual, appendix B, B.10.09"}
  filter_fabric:
    - {value: true, citation: "ITD Design Manual, appendix B, figure B-22"}
  temporary_rise_ft:
    - {value: 0.2, citation: "ITD Design Manual, appendix B, B.20.01"}
  temporary_most_rise_ft:
    - {value: 0.3, citation: "ITD Design Manual, appendix B, B.20.01"}
  temporary_months:
    - {value: 12, citation: "ITD Design Manual, appendix B, B.20.01"}
  road_rise_limit_in_zone_a:
    - {value: true, citation: "ITD Design Manual, appendix B, B.20.01"}
