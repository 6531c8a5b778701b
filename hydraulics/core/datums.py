"""The levels that elevations are measured from."""

from typing import Annotated

from hydraulics.core.inputs import one_of

DATUMS = {"NAVD88": "NAVD 88", "NGVD29": "NGVD 29", "assumed": "Assumed datum"}
Datum = Annotated[str, one_of(DATUMS)]
