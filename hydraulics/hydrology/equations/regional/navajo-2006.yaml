title: USGS equations for the Navajo Nation (2006)
blurb: With average errors.
state: Arizona
citation: USGS Scientific Investigations Report 2006-5306
limits: Ungaged, unregulated rural watersheds of the Navajo Nation.
region_help: From the map in USGS SIR 2006-5306.
unverified: The regression coefficients for the Navajo Nation were copied from one transcription of USGS SIR 2006-5306, and have not been checked against that publication.
regions:
  "8":
    name: Region 8
    error_unit: percent
    gages: 62
    ranges: {area_sqmi: [0.06, 4350], mean_elevation_ft: [4320, 7750], basin_slope: [0.0231, 0.4447]}
    equations:
      2:
        coefficient: 10800000
        powers: {area_sqmi: 0.457, mean_elevation_ft: -1.35}
        error: 114.3
      5:
        coefficient: 17100000000
        powers: {area_sqmi: 0.372, basin_slope: 0.36, mean_elevation_ft: -1.98}
        error: 76.2
      10:
        coefficient: 87900000000
        powers: {area_sqmi: 0.343, basin_slope: 0.395, mean_elevation_ft: -2.1}
        error: 62.7
      25:
        coefficient: 391000000000
        powers: {area_sqmi: 0.31, basin_slope: 0.432, mean_elevation_ft: -2.19}
        error: 54.1
      50:
        coefficient: 847000000000
        powers: {area_sqmi: 0.287, basin_slope: 0.46, mean_elevation_ft: -2.23}
        error: 52.4
      100:
        coefficient: 1530000000000
        powers: {area_sqmi: 0.265, basin_slope: 0.477, mean_elevation_ft: -2.25}
        error: 53.8
      500:
        coefficient: 4240000000000
        powers: {area_sqmi: 0.224, basin_slope: 0.513, mean_elevation_ft: -2.28}
        error: 64.5
  "11":
    name: Region 11
    error_unit: percent
    gages: 34
    ranges: {area_sqmi: [0.11, 2150], basin_slope: [0.0177, 0.1545]}
    equations:
      2:
        coefficient: 305
        powers: {area_sqmi: 0.476, basin_slope: 0.608}
        error: 102.1
      5:
        coefficient: 844
        powers: {area_sqmi: 0.471, basin_slope: 0.653}
        error: 76.9
      10:
        coefficient: 1490
        powers: {area_sqmi: 0.466, basin_slope: 0.688}
        error: 71.8
      25:
        coefficient: 2790
        powers: {area_sqmi: 0.46, basin_slope: 0.73}
        error: 72.4
      50:
        coefficient: 4190
        powers: {area_sqmi: 0.455, basin_slope: 0.759}
        error: 76.6
      100:
        coefficient: 6030
        powers: {area_sqmi: 0.45, basin_slope: 0.784}
        error: 82.5
      500:
        coefficient: 12500
        powers: {area_sqmi: 0.439, basin_slope: 0.836}
        error: 100.5
  "high":
    name: High Elevation, where the mean is above 7,500 ft
    error_unit: percent
    gages: 27
    ranges: {area_sqmi: [1.7, 1200]}
    equations:
      2:
        coefficient: 10.9
        powers: {area_sqmi: 0.767}
        error: 50.8
      5:
        coefficient: 28.1
        powers: {area_sqmi: 0.711}
        error: 40.2
      10:
        coefficient: 46.8
        powers: {area_sqmi: 0.68}
        error: 38.1
      25:
        coefficient: 80.8
        powers: {area_sqmi: 0.646}
        error: 39.1
      50:
        coefficient: 115
        powers: {area_sqmi: 0.623}
        error: 41.5
      100:
        coefficient: 159
        powers: {area_sqmi: 0.602}
        error: 44.9
      500:
        coefficient: 308
        powers: {area_sqmi: 0.557}
        error: 54.6
