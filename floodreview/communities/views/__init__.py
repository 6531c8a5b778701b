"""A community's pages: its rules, and its staff."""
