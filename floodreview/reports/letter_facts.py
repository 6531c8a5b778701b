"""What a flood zone determination letter embeds. Needs no Django."""

import datetime
from typing import Any

from hydraulics.core.inputs import Output
from hydraulics.maps.heights import accepted_height, required_height
from hydraulics.maps.lookup import Lookup
from hydraulics.rules.provisions import Provision

LETTER_FILE = "lookup.json"


class LetterFacts(Output):
    community: str
    place: str
    geometry: dict[str, Any]  # GeoJSON
    map_source: str
    map_imported_at: datetime.datetime
    rules: str
    provisions: dict[str, Provision]
    lookup: Lookup

    def recomputes(self) -> bool:
        """Whether what the map said, and the rules of that day, still give the heights that the letter printed."""
        height, printed = required_height(self.lookup.map, self.rules, self.provisions), self.lookup
        best = printed.best_available
        if best and best.required_ft != accepted_height(printed.map, self.rules, self.provisions).elevation_ft:
            return False
        return (height.elevation_ft, height.above_ground_ft) == (printed.required_ft, printed.required_above_ground_ft)
