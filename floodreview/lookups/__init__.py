"""What the map says of a place: the public page, the staff's map, letters, and each parcel's history."""
