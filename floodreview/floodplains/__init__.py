"""The flood of a study drawn on terrain, the parcels that it touches, and the floods that a community has accepted."""
