"""Multiple-source shortest paths, after Cabello, Chambers and Erickson."""
