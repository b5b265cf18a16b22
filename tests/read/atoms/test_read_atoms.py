import io
import json

import ase.io
import networkx as nx
import numpy as np
import pytest
from ase import Atoms
from ase.build import bulk, graphene, make_supercell, molecule, nanotube
from ase.neighborlist import neighbor_list
from ase.spacegroup import crystal
from pymatgen.analysis.graphs import MoleculeGraph, StructureGraph
from pymatgen.analysis.local_env import MinimumDistanceNN
from pymatgen.io.ase import AseAtomsAdaptor

import loopbasis as lb

SILICON = bulk("Si", cubic=True)
SODALITE = crystal(["Si", "O"], [(0.25, 0.5, 0), (0.1467, 0.1467, 0.5)], spacegroup=229, cellpar=8.83)
FILES = {
    "a.cif": {},
    "a.xyz": {},
    "POSCAR": {},
    "CONTCAR.gz": {"format": "vasp"},
    "a.pdb": {},
    "a.cfg": {},
    "a.lmp": {"format": "lammps-data", "masses": True},
}


def rings(source, max_weight=8, **options):
    """Primitive rings by size. In these inputs they are the ring families too."""
    graph = lb.read(source, **options)
    sizes = lb.primitive_rings(graph, max_weight=max_weight).sizes()
    assert lb.ring_families(graph, max_weight=max_weight).sizes() == sizes
    return {size.weight: size.rings for size in sizes}


def text_of(atoms, format, **options):
    ase.io.write(stream := io.BytesIO() if format == "cif" else io.StringIO(), atoms, format, **options)
    return stream.getvalue().decode("latin-1") if format == "cif" else stream.getvalue()


@pytest.mark.parametrize(
    "atoms",
    [
        bulk("Si"),
        SILICON,
        SILICON * 2,
        bulk("Si") * (5, 1, 2),
        make_supercell(SILICON, [[1, 7, 0], [0, 1, 3], [0, 0, 2]]),
    ],
)
def test_silicon_has_two_six_rings_for_each_atom(atoms):
    assert rings(atoms, 12) == {6: 2 * len(atoms)}


def test_sodalite():
    assert lb.ring_families(lb.read(SODALITE, cutoff={("O", "Si"): 1.9}), max_weight=24).sizes() == [
        (8, 6, 6),
        (12, 8, 8),
    ]
    assert rings(SODALITE[SODALITE.symbols == "Si"], cutoff=3.3) == {4: 6, 6: 8}
    assert rings(SODALITE, 12) == rings(SODALITE, 12, cutoff={(14, 8): 1.9}) == {8: 6, 12: 8}


def test_the_bonds_are_those_of_ases_own_list():
    rng = np.random.default_rng(0)
    for _ in range(40):
        cell = rng.uniform(-1, 1, (3, 3)) + 3 * np.eye(3)
        atoms = Atoms("Si3O2", rng.normal(size=(5, 3)) * 3, cell=cell, pbc=rng.random(3) < 0.7)
        cutoff = [2.5, {("Si", "O"): 3.5, ("O", "O"): 2.5}][rng.integers(2)]
        graph, bonds = (
            lb.read(atoms, "length", cutoff=cutoff),
            neighbor_list("ijSd", atoms, cutoff),
        )
        assert np.allclose(np.sort(graph.weights).repeat(2), np.sort(bonds[3]))
        if graph.shifts is not None:
            ours = np.r_[np.c_[graph.edges, graph.shifts], np.c_[graph.edges[:, ::-1], -graph.shifts]]
            assert sorted(ours.tolist()) == sorted(np.column_stack(bonds[:3]).tolist())


def test_cells_that_repeat_in_some_directions_and_bonds_of_an_atom_to_itself():
    assert rings(graphene()) == {6: 1}
    assert rings(nanotube(8, 0), 12) == {6: 16}
    assert rings(Atoms("Po", cell=[3, 3, 3], pbc=[True, False, True])) == {4: 1}
    assert rings(SILICON, periodic=False) == {}


def test_a_molecule_across_the_walls_of_its_box_is_an_ordinary_graph(tmp_path):
    benzene = molecule("C6H6", cell=[9, 9, 9], pbc=True)
    benzene.wrap()
    lb.minimum_cycle_basis(benzene).save(tmp_path / "ring.obj")
    assert np.ptp(lb.read(tmp_path / "ring.obj").weights) < 0.01
    assert lb.minimum_cycle_basis(molecule("C60")).total_weight == 12 * 5 + 19 * 6


@pytest.mark.parametrize("name", FILES)
def test_files(name, tmp_path):
    ase.io.write(path := tmp_path / name, bulk("Si") * (2, 1, 1), **FILES[name])
    assert rings(path) == {6: 8}
    lb.primitive_rings(lb.read(path, cutoff={("Si", "Si"): 2.5}), max_weight=6).save(tmp_path / "rings.json")
    assert len(lb.load(tmp_path / "rings.json", path)) == 8
    if not name.endswith(".gz"):
        (tmp_path / name).write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n") + b"\r\n")
        assert rings(path) == {6: 8}
        path.write_text("no atoms\nhere\n")
        with pytest.raises(lb.InputError, match=r"not a valid|no atoms"):
            lb.read(path)


def test_rings_are_drawn_whole_where_they_leave_the_cell(tmp_path):
    lb.primitive_rings(bulk("Si"), max_weight=6).save(tmp_path / "rings.obj")
    lines = lb.read(tmp_path / "rings.obj", weld=False)
    assert np.allclose(lines.weights, [5.43 * 3**0.5 / 4] * 24)


def test_each_frame_is_an_input(tmp_path):
    ase.io.write(path := tmp_path / "run.xyz", [bulk("Si"), SILICON])
    with pytest.raises(lb.InputError, match="many frames"):
        lb.read(path)
    assert [rings(frame) for frame in lb.read_all(path)] == [{6: 4}, {6: 16}]
    lb.solve_batch(path, output := io.StringIO(), problem="rings", max_weight=8, cutoff=2.5, workers=1)
    assert sorted(len(lb.load(json.loads(line))) for line in output.getvalue().splitlines()) == [4, 16]
    assert lb.solve_batch(path, output := io.StringIO(), workers=1).failed == 2
    assert "periodic" in output.getvalue()


def test_lammps_types_need_a_cutoff():
    rows = "".join(f"{at + 1} 1 {x} {y} {z}\n" for at, (x, y, z) in enumerate(SILICON.positions))
    dump = "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n8\nITEM: BOX BOUNDS pp pp pp\n" + "0 5.43\n" * 3
    data = text_of(SILICON, "lammps-data")
    reduced = data.replace("Atoms", "Masses\n\n1 1.0\n\nAtoms")
    for format, text in (
        ("dump", f"{dump}ITEM: ATOMS id type x y z\n{rows}"),
        ("lmp", data),
        ("data", reduced),
    ):
        for cutoff in None, {"H-H": 2.5}:
            with pytest.raises(lb.InputError, match=r"types and no known elements.*cutoff"):
                lb.read(io.StringIO(text), format=format, cutoff=cutoff)
        for cutoff in 2.5, {(1, 1): 2.5}:
            assert rings(io.StringIO(text), format=format, cutoff=cutoff) == {6: 16}


def test_bonds_that_a_file_lists_must_be_those_of_the_radii():
    pdb = text_of(molecule("C6H6"), "proteindatabank").replace("ENDMDL\n", "")
    pdb += "".join(f"CONECT{at + 1:5}{(at + 1) % 6 + 1:5}\n" for at in range(6))
    assert rings(io.StringIO(pdb), format="pdb") == {6: 1}
    data = text_of(molecule("C6H6", vacuum=5), "lammps-data", masses=True) + "\nBonds\n\n1 1 1 4\n"
    for format, text in ("pdb", pdb + "CONECT    1    4\n"), ("lmp", data):
        with pytest.raises(lb.InputError, match=r"lists bonds.*atoms 0 and 3.*cutoff"):
            lb.read(io.StringIO(text), format=format)
        assert rings(io.StringIO(text), format=format, cutoff="covalent") == {6: 1}


def test_the_cell_of_a_pdb_file():
    atoms = text_of(molecule("C6H6"), "proteindatabank")
    cell = "CRYST1{0:9.3f}{0:9.3f}{0:9.3f}  90.00  90.00  90.00 {1:11}   1\n"
    assert rings(io.StringIO(cell.format(1, "P 1") + atoms), format="pdb") == {6: 1}
    with pytest.raises(lb.InputError, match=r"'P 21 21 21'.*periodic=False"):
        lb.read(io.StringIO(cell.format(9, "P 21 21 21") + atoms), format="pdb")
    assert rings(io.StringIO(cell.format(9, "P 21 21 21") + atoms), format="pdb", periodic=False) == {6: 1}
    lines = text_of(SILICON, "proteindatabank").splitlines(True)
    models = lb.read_all(io.StringIO("".join(lines + lines[1:])), format="pdb")
    assert [rings(model) for model in models] == [{6: 16}] * 2


def test_a_pdb_name_alone_may_be_carbon_or_calcium():
    lines = text_of(molecule("C6H6"), "proteindatabank").splitlines()
    bare = "\n".join(line[:66] for line in lines)
    assert rings(io.StringIO(bare), format="pdb") == {6: 1}
    with pytest.raises(lb.InputError, match="no known elements"):
        lb.read(io.StringIO(bare.replace("   C MOL", " CA  MOL")), format="pdb")


def test_the_unit_of_a_cfg_file():
    halved = SILICON.copy()
    halved.set_cell(SILICON.cell / 2, scale_atoms=True)
    assert rings(io.StringIO(text_of(halved, "cfg").replace("A = 1.0", "A = 2.0")), format="cfg") == {6: 16}


def test_a_site_may_be_shared_but_not_half_empty():
    def cif(*sites):
        head = "data_a\n_symmetry_space_group_name_H-M 'I m -3 m'\n"
        head += "".join(f"_cell_length_{axis} 8.83\n" for axis in "abc")
        head += "".join(f"_cell_angle_{angle} 90\n" for angle in ("alpha", "beta", "gamma"))
        columns = "type_symbol", "fract_x", "fract_y", "fract_z", "occupancy"
        head += "loop_\n" + "".join(f"_atom_site_{name}\n" for name in columns)
        return io.StringIO(head + "\n".join([*sites, "O 0.1467 0.1467 0.5 1\n"]))

    assert rings(cif("Si 0.25 0.5 0 0.6", "Al 0.25 0.5 0 0.4"), format="cif") == {8: 6}
    sites = "Si 0.25 0.5 0 1", "Na 0.2 0.2 0.2 0.5"
    with pytest.raises(lb.InputError, match=r"\(Na\) has the occupancy 0.5.*cutoff"):
        lb.read(cif(*sites), format="cif")
    assert rings(cif(*sites), format="cif", cutoff={"Si-O": 1.9}) == {8: 6}


@pytest.mark.parametrize(
    ("atoms", "options", "words"),
    [
        (SILICON, {"cutoff": -1}, "positive distance"),
        (SILICON, {"cutoff": {"Si": 2}}, "pairs of elements"),
        (SILICON, {"cutoff": {"SI-O": 2}}, "'SI', which is no element"),
        (SILICON, {"cutoff": {"Si-O": 2}}, "no pair of these atoms, which are 'Si'"),
        (SILICON, {"cutoff": 1e6}, "memory.*smaller cutoff"),
        (SILICON, {"directed": True}, "does not apply"),
        (Atoms("C", pbc=True), {}, "cell is flat or missing"),
        (Atoms("C"), {"periodic": True}, "no periodic cell"),
        (Atoms("C", [(0, np.nan, 0)]), {}, "atom 0 lies at"),
        (Atoms("C2", [(0, 0, 0), (5, 0, 0)], cell=[5, 5, 5], pbc=True), {}, "0 and 1 lie at one place"),
        (Atoms(), {}, "no atoms"),
        (nx.cycle_graph(3), {"cutoff": 2}, "does not apply"),
    ],
)
def test_bad_atoms_and_options_stop(atoms, options, words):
    with pytest.raises(lb.InputError, match=words):
        lb.read(atoms, **options)


@pytest.mark.parametrize(("atoms", "expected"), [(bulk("Si"), {6: 4}), (bulk("Po", "sc", 3), {4: 3})])
def test_pymatgen(atoms, expected, tmp_path):
    structure, limit = AseAtomsAdaptor.get_structure(atoms), max(expected)
    bonded = StructureGraph.from_local_env_strategy(structure, MinimumDistanceNN(), weights=True)
    both_ways = bonded.graph.copy()
    for u, v, cell in bonded.graph.edges(data="to_jimage"):
        both_ways.add_edge(v, u, to_jimage=-np.array(cell))
    nx.to_pandas_edgelist(bonded.graph).to_csv(tmp_path / "bonds.csv", index=False)
    for source in structure, bonded, bonded.graph, both_ways, tmp_path / "bonds.csv":
        assert rings(source, limit) == expected
    assert lb.read(bonded, periodic=False).shifts is None
    with pytest.raises(lb.InputError, match="on directed edges"):
        lb.read(nx.MultiGraph(bonded.graph))


def test_pymatgens_molecules():
    benzene = AseAtomsAdaptor.get_molecule(molecule("C6H6"))
    bonded = MoleculeGraph.from_edges(benzene, {(at, (at + 1) % 6): {"weight": 1.5} for at in range(6)})
    assert lb.systole(bonded).weight == lb.systole(benzene).weight == 6


def test_the_commands(run, tmp_path):
    ase.io.write(tmp_path / "sodalite.cif", SODALITE)
    asked = "sodalite.cif", "--cutoff", "Si-O=1.9,Al-O=2"
    status, output, _ = run("rings", *asked, "--primitive", "--max-weight", "12", "-o", "rings.json")
    assert status == 0
    assert "Primitive rings of sodalite.cif\npartial: 14 rings per cell" in output
    assert "bonds below 1.9 for Si-O, 2.0 for Al-O" in output
    assert output.split()[-6:] == ["weight", "rings", "8", "6", "12", "8"]
    assert len(lb.load("rings.json", "sodalite.cif")) == 14
    assert json.loads(run("info", *asked, "--json")[1])["periodic"]
    (tmp_path / "walks.txt").write_text("0 12\n")
    for command, *more in (
        ["rings"],
        ["cycles"],
        ["systole"],
        ["view"],
        ["verify", "walks.txt"],
        ["express", "walks.txt"],
    ):
        status, _, error = run(command, "sodalite.cif", *more)
        assert status == 2
        assert "periodic" in error
        assert "max_weight" in error
