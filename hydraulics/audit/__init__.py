"""The model audit: what a reviewing engineer looks for at every section. Its faults become doubts, and so findings."""
