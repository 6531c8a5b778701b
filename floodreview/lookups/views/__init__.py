"""The pages of a look-up."""
