"""A double click or a retried request is done once, and gets the first answer."""
