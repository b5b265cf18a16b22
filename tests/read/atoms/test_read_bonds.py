import pytest
from ase.build import bulk

import loopbasis as lb


@pytest.mark.parametrize(
    ("atoms", "words", "bonds"),
    [
        (bulk("MgO", "rocksalt", 4.21), "Mg to Mg at 2.98.*cations", 12),
        (bulk("CaF2", "fluorite", 5.46), "Ca to Ca", 14),
        (bulk("Fe"), "14 bonds", 7),
        (bulk("K"), "8 bonds", 4),
        (bulk("Pb", a=5.03), "0 bonds", 0),
    ],
)
def test_radii_that_miss_the_first_shell_stop(atoms, words, bonds):
    with pytest.raises(lb.InputError, match=f"{words}.*cutoff"):
        lb.read(atoms)
    assert len(lb.read(atoms, cutoff="covalent").edges) == bonds


def test_radii_that_give_the_first_shell():
    (warm := bulk("Cu") * 3).rattle(0.08, seed=0)
    solids = (
        (warm, 12),
        (bulk("Mg"), 12),
        (bulk("NaCl", "rocksalt", 5.64), 6),
        (bulk("ZnO", "wurtzite", 3.25), 4),
    )
    for atoms, bonds in solids:
        assert 2 * len(lb.read(atoms).edges) == bonds * len(atoms)
