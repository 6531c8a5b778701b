"""What an operator does to a server's data: backing it up, restoring it and checking its records."""
