"""The bars of a Rips filtration, and the lightest loop of each."""
