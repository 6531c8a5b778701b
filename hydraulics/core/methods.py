"""What a method says of itself: its source, its limits and its warnings."""

from hydraulics.core.inputs import Output

SSA_2_96 = "ADWR SSA 2-96"
FEMA_265 = "FEMA 265"
QUICK_2 = "QUICK-2 user's manual"
NFF_ARIZONA = "USGS National Flood-Frequency fact sheet for Arizona"
HEC_RAS = "HEC-RAS Hydraulic Reference Manual"
ITD_APPENDIX_B = "ITD Design Manual, appendix B"
TR_55 = "NRCS TR-55"
HDS_2 = "FHWA HDS-2"
HDS_5 = "FHWA HDS-5"
HEC_11 = "FHWA HEC-11"
HEC_18 = "FHWA HEC-18"
HEC_23 = "FHWA HEC-23"
BULLETIN_17B = "Bulletin 17B"
BULLETIN_17C = "Bulletin 17C"
BURKHAM_REPORT = "USGS Water-Resources Investigations 77-83"
OWN_CHECK = "FloodReview's own check"  # cited where no publication sets the test

BIBLIOGRAPHY = {
    SSA_2_96: "Arizona Department of Water Resources, Delineation of Riverine Floodplains and Floodways in Arizona, "
    "State Standard Attachment 2-96, 1996.",
    FEMA_265: "Federal Emergency Management Agency, Managing Floodplain Development in Approximate Zone A Areas, "
    "FEMA 265, 1995.",
    QUICK_2: "Federal Emergency Management Agency, QUICK-2 user's manual, appendix 6 of FEMA 265, 1995.",
    NFF_ARIZONA: "U.S. Geological Survey, The National Flood-Frequency Program: Methods for Estimating Flood "
    "Magnitude and Frequency in Rural Areas in Arizona.",
    HEC_RAS: "U.S. Army Corps of Engineers, Hydrologic Engineering Center, HEC-RAS Hydraulic Reference Manual.",
    ITD_APPENDIX_B: "Idaho Transportation Department, Design Manual, appendix B, Hydraulics.",
    TR_55: "Natural Resources Conservation Service, Urban Hydrology for Small Watersheds, Technical Release 55, 1986.",
    HDS_2: "Federal Highway Administration, Highway Hydrology, Hydraulic Design Series 2, second edition, 2002.",
    HDS_5: "Federal Highway Administration, Hydraulic Design of Highway Culverts, Hydraulic Design Series 5, second "
    "edition, 2001.",
    **{
        key: f"Federal Highway Administration, Hydraulic Engineering Circular {key[-2:]}, through secondary sources."
        for key in (HEC_11, HEC_18, HEC_23)
    },
    **{
        f"Scientific Investigations Report {number}": f"U.S. Geological Survey, Scientific Investigations Report "
        f"{number} (peak flows in {place}), through a transcription."
        for number, place in (("2006-5306", "the Navajo Nation"), ("2014-5211", "Arizona"), ("2016-5083", "Idaho"))
    },
    BULLETIN_17B: "Interagency Advisory Committee on Water Data, Guidelines for Determining Flood Flow Frequency, "
    "Bulletin 17B, 1982.",
    BULLETIN_17C: "U.S. Geological Survey, Guidelines for Determining Flood Flow Frequency, Bulletin 17C, Techniques "
    "and Methods 4-B5.",
    BURKHAM_REPORT: "Burkham, D. E., A Technique for Determining Depths for T-Year Discharges in Rigid-Boundary "
    "Channels, U.S. Geological Survey Water-Resources Investigations 77-83, 1977.",
}


class Method(Output):
    """A method as a report describes it."""

    title: str
    working: str
    citation: str
    limits: str


class MethodWarning(Output):
    """A reason to doubt a result. The message is the same wherever it arises, so that pages can group warnings."""

    code: str
    message: str
    section: str = ""
    detail: str = ""

    def at(self, section: str = "", detail: str = "") -> "MethodWarning":
        return self.model_copy(update={"section": section or self.section, "detail": detail or self.detail})

    def __str__(self) -> str:
        place = f"Section {self.section}: " if self.section else ""
        return f"{place}{self.message}" + (f" ({self.detail})" if self.detail else "")
