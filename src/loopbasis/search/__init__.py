"""The default engine. `docs/algorithm.md` explains its steps, and why each is exact."""
