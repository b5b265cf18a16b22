"""Atoms in space: their files, through ASE, and the bonds between them."""
