import io

import pytest

import loopbasis as lb

CUBE, SLANT = (5.43, 5.43, 5.43, 90, 90, 90), (3.84, 3.84, 3.84, 60, 60, 60)
NAME, NUMBER = "_symmetry_space_group_name_H-M '{}'\n".format, "_space_group_IT_number {}\n".format
DIAMOND, EIGHTH = NAME("F d -3 m :1"), "Si1 0.125 0.125 0.125"


def read(symmetry, sites, cell=CUBE, columns="label fract_x fract_y fract_z", **options):
    names = "length_a", "length_b", "length_c", "angle_alpha", "angle_beta", "angle_gamma"
    text = "data_a\n" + "".join(f"_cell_{name} {value}\n" for name, value in zip(names, cell, strict=True))
    text += symmetry + "loop_\n" + "".join(f"_atom_site_{name}\n" for name in columns.split())
    return lb.read(io.StringIO(text + sites), format="cif", **options)


def is_silicon(graph, atoms=8):
    return [ring.weight for ring in lb.primitive_rings(graph, max_weight=8)] == [6] * 2 * atoms


@pytest.mark.parametrize(
    ("symmetry", "site"),
    [
        (NAME("F d -3 m :2") + NUMBER(227), EIGHTH),
        (NAME("F d -3 m Z"), EIGHTH),
        (NAME("Fd-3m") + "_space_group.IT_coordinate_system_code 2\n", EIGHTH),
        (NAME("F d -3 m S"), "Si1 0 0 0"),
    ],
)
def test_the_origin_is_the_one_named(symmetry, site):
    assert is_silicon(read(symmetry, site))


def test_the_cell_tells_rhombohedral_axes_from_hexagonal():
    assert is_silicon(read(NAME("R -3 m"), EIGHTH, SLANT), 2)
    symmetry = NAME("R -3 m") + "_symmetry_cell_setting trigonal\n"
    assert is_silicon(read(symmetry, "Si1 0 0 0.125", (3.84, 3.84, 9.405, 90, 90, 120)), 6)


@pytest.mark.parametrize("group", ["", NAME("P -1") + NUMBER(2)])
def test_listed_operations_are_the_whole_symmetry(group):
    operations = "loop_\n_symmetry_equiv_pos_as_xyz\nx,y,z\n1/2-x,1/2-y,1/2-z\n"
    assert is_silicon(read(group + operations, EIGHTH, SLANT), 2)


def test_elements_in_capitals():
    assert is_silicon(read(DIAMOND, "SI1 0 0 0", cutoff={"Si-Si": 2.5}))
    columns = "type_symbol fract_x fract_y fract_z"
    assert is_silicon(read(DIAMOND, "CA 0 0 0", columns=columns, cutoff={"Ca-Ca": 2.5}))


@pytest.mark.parametrize(
    ("symmetry", "sites", "words"),
    [
        (NAME("F d -3 m"), EIGHTH, "no symmetry operations.*two origins"),
        (NUMBER(227), EIGHTH, "two origins"),
        (NAME("C c c e"), EIGHTH, "two origins"),
        (NAME("P b n m") + NUMBER(62), EIGHTH, "'P b n m' is no standard setting"),
        (NAME("P 6/m m m"), EIGHTH, "no standard setting for this cell"),
        ("_space_group_name_Hall '-F 4vw 2vw 3'\n", EIGHTH, "no symmetry operations"),
        (DIAMOND, "Si1 0 0 0\nO1 0.25 0.25 0.25", "site 2 is full of O.*puts Si there"),
        (DIAMOND, "Si1 0 0 0\nO1 0.125 0.125 0.125 1", "O1.*more values"),
        (DIAMOND, "CA1 0 0 0", "no known elements"),
    ],
)
def test_doubts_stop(symmetry, sites, words):
    with pytest.raises(lb.InputError, match=words):
        read(symmetry, sites)


def test_an_empty_site_stops():
    with pytest.raises(lb.InputError, match="occupancy 0,"):
        read(
            DIAMOND, "Si1 0 0 0 1\nO1 0.125 0.125 0.125 0", columns="label fract_x fract_y fract_z occupancy"
        )
