"""A community's terrain and applicants' surveys: keeping them, and showing them on maps."""
