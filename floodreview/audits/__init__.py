"""The detail behind a study's findings: the audit, what changed, how sure, and where."""
