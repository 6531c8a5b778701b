"""Permanent records: rows that are written once, guarded by the database and hashed into a ledger."""
