"""What speaks against a study's inputs, each cause with a second reading of them."""
