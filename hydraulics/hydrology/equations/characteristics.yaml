# Every basin characteristic that a regional set may use. `limits` are those past which a value can only be a mistake.
# With a `unit`, a value may be typed in another unit of that kind.
area_sqmi: {title: Drainage area (sq mi), limits: [0.001, 1000000], unit: sqmi}
mean_elevation_ft: {title: Mean watershed elevation (ft), limits: [20, 15000], unit: ft}
min_elevation_ft: {title: Lowest watershed elevation (ft), limits: [20, 15000], unit: ft}
site_elevation_ft: {title: Site elevation (ft), limits: [20, 15000], unit: ft}
precipitation_in: {title: Mean annual precipitation (in), limits: [1, 200], unit: in}
evaporation_in: {title: Mean annual evaporation (in), limits: [1, 200], unit: in}
rainfall_2yr_in: {title: "2-year, 24-hour rainfall (in)", limits: [0.1, 20], unit: in}
forest_pct: {title: Forest cover (%), help: The share of the watershed that is forest., limits: [0, 100]}
basin_slope: {title: Mean watershed slope (ft/ft), limits: [0.0001, 2]}
channel_slope_ft_mi:
  title: Main channel slope (ft/mi)
  help: Between points 10% and 85% of the way to the divide.
  limits: [0.5, 5000]
january_low_f: {title: Mean minimum January temperature (°F), limits: [1, 60]}
bankfull_width_ft:
  title: Bankfull width (ft)
  help: The mean of 5 to 10 measurements, at least a channel width apart.
  limits: [0.5, 3000]
  unit: ft
