"""The algorithms that the methods share."""
