"""The integer cocycles that are dual to a basis: the cuts of a magnetic solver."""
