"""Invented values, laid out as the USGS's and NOAA's downloads are."""

import json

PEAK_FIELDS = (
    "monitoring_location_id",
    "parameter_code",
    "unit_of_measure",
    "value",
    "time",
    "water_year",
    "qualifier",
)
PEAK_RECORDS = [
    ("USGS-09000000", "00060", "ft^3/s", "1200", "1890-01-01", 1891, ["HISTORIC", "MONTHUNKNOWN"]),
    ("USGS-09000000", "00065", "ft", "7.5", "1990-11-02", 1991, ["BACKWATER"]),
    ("USGS-09000000", "00060", "ft^3/s", "80.5", "1990-11-02", 1991, None),
    ("USGS-09000000", "00060", "ft^3/s", "0", "1992-03-02", 1992, ["REGULATED", "NOTMAXGH"]),
]


def peaks_json(records=PEAK_RECORDS, **more):
    features = [{"type": "Feature", "properties": dict(zip(PEAK_FIELDS, each, strict=True))} for each in records]
    return json.dumps({"type": "FeatureCollection", "features": features, **more}, indent=1)


def peaks_csv(listed=str):
    rows = [(*map(str, each[:-1]), listed(each[-1]) if each[-1] else "") for each in PEAK_RECORDS]
    return "\n".join(map(",".join, [PEAK_FIELDS, *rows]))


STREAMSTATS = """\
StreamStats Output Report

State/Region ID,NM
Latitude,35.12345
Longitude,-107.54321

Basin Characteristics
"Parameter Code","Parameter Description","Value","Unit"
"DRNAREA","Area that drains to a point on a stream","12.5","square miles"
"ELEV","Mean Basin Elevation","6100.25","feet"

Peak-Flow Statistics Parameters,60.0 Percent Upland Region
"Parameter Code","Parameter Name","Value","Units","Min Limit","Max Limit"
"DRNAREA","Drainage Area","12.5","square miles","20","700"

*** Peak-Flow Statistics Disclaimers ***
Warnings,One or more of the parameters is outside the suggested range.

Peak-Flow Statistics Flow Report,60.0 Percent Upland Region
"PIl: Prediction Interval- Lower, PIu: Prediction Interval- Upper"
"Statistic","Value","Unit","SEp","PIl","PIu"
"10-percent AEP flood","400","ft^3/s","50","200","800"
"1-percent AEP flood","1000","ft^3/s","50","500","2000"
"0.1-percent AEP flood","2500","ft^3/s","50","1250","5000"

Peak-Flow Statistics Flow Report,40.0 Percent Lowland Region
"Statistic","Value","Unit"
"100 Year Peak Flood","2000","ft^3/s"

Peak-Flow Statistics Flow Report,Area-Averaged
"Statistic","Value","Unit"
"1-percent AEP flood","1400","ft^3/s"

Flood-Volume Statistics Flow Report,100.0 Percent Volume Region
"Statistic","Value","Unit"
"1 Day 100 Year Maximum","300","ft^3/s"
"1-percent AEP flood","310","ft^3/s"

Application Version: 4.0.0
"""

ATLAS_14 = """\
Point precipitation frequency estimates (inches)
NOAA Atlas 14 Volume 1 Version 5
Data type: Precipitation depth
Time series type: Partial duration
Location name (ESRI Maps): Lower Wash, Arizona, USA

PRECIPITATION FREQUENCY ESTIMATES
by duration for ARI (years):, 2,10,100
15-min:, 0.500,0.750,1.25
60-min:, 0.800,1.20,2.00
24-hr:, 1.92,3.00,6.00
2-day:, 2.10,3.30,6.60

PRECIPITATION FREQUENCY ESTIMATES AT UPPER BOUND OF 90% CONFIDENCE INTERVAL
by duration for ARI (years):, 2,10,100
15-min:, 0.600,0.900,1.50
24-hr:, 2.20,3.50,7.00

PRECIPITATION FREQUENCY ESTIMATES AT LOWER BOUND OF 90% CONFIDENCE INTERVAL
by duration for ARI (years):, 2,10,100
15-min:, 0.400,0.600,1.00
24-hr:, 1.70,2.60,5.00
"""
