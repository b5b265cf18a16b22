import io
import json
import sys

import pytest
from format_samples import MOLFILE, MOLFILE_3000, SMILES, opened, refused, rows_in, stream

import loopbasis as lb
from loopbasis.read.files import parts_of
from loopbasis.read.options import Reading

pytest.importorskip("rdkit")


def listing(name, text, **options):
    """Each molecule's name and number of bonds."""
    return [
        (part.title, len(part.parsed().edges)) for part in parts_of(stream(name, text), Reading(**options))
    ]


def test_atoms_and_bonds_are_those_of_the_file():
    assert rows_in(opened("a.mol", MOLFILE, "order")) == [(0, 1, 1), (1, 2, 2), (2, 3, 1), (3, 1, 1)]
    assert opened("a.mol", MOLFILE, "length").weights.tolist() == [1, 3, 4, 5]
    assert rows_in(opened("a.mol", MOLFILE_3000)) == [(0, 1, 1), (1, 2, 1), (2, 0, 1)]


@pytest.mark.parametrize(
    ("smiles", "bonds"),
    [("[H]1[BH2][H][BH2]1", 4), ("c1cccc1", 5), ("C1C[NH2][Cu][NH2]1", 5), ("[H]C([H])([H])([H])[H]", 5)],
)
def test_what_sanitising_would_refuse_or_change(smiles, bonds):
    assert len(opened("a.smi", smiles, dative=False).edges) == bonds


@pytest.mark.parametrize(
    "text",
    [
        "C1CC1 ring one\n\n# none\nCC\n",
        "C1CC1\tring one\t42.08\nCC\t\n",
        "ring one\tC1CC1\n\tCC\n",
        "smiles,name\nC1CC1,ring one\nCC,\n",
        'mass,ID,SMILES\n42,"ring one",C1CC1\n30,,CC\n',
        "SMILES\tmass\tName\nC1CC1 |$a;b;c$|\t42\tring one\nCC\n",
        "C1CC1 |(0,0,;1,0,;0,1,)| ring one\nCC\n",
    ],
)
def test_layouts_of_smiles_files(text):
    assert listing("a.smi", text) == [("ring one", 3), (None, 1)]


def test_a_molecule_named_smiles_is_no_header():
    assert listing("a.smi", "CC smiles\n") == [("smiles", 1)]


@pytest.mark.parametrize("gap", ["$$$$\n", "> <mass>\n44\n\n$$$$\n\n", "", "\n"])
def test_joined_molfiles(gap):
    untitled = MOLFILE.removeprefix("oxirane")
    text = gap.join([MOLFILE, MOLFILE_3000, untitled, untitled[1:]]) + "> <ChEBI ID>\nCHEBI:1\n\n$$$$"
    assert listing("a.sdf", text) == [("oxirane", 4), ("ring", 3), (None, 4), ("CHEBI:1", 4)]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.smi", "\nC1CC x", "line 2: the SMILES 'C1CC' is not valid"),
        ("a.smi", "C1CC1é", "the character 'é'"),
        ("a.smi", SMILES, "many molecules; use `loopbasis batch`"),
        ("a.mol", MOLFILE[:-30], "no line 'M  END'"),
        ("a.mol", MOLFILE.replace("  4  4", "  4  3"), "3 bonds, but lists more"),
        ("a.mol", MOLFILE.replace("  4  2  1", "  9  2  1"), "is not valid"),
        ("a.mol", MOLFILE_3000.replace("COUNTS 3 3", "COUNTS 3 0"), "0 bonds, but lists more"),
        ("a.mol", MOLFILE_3000.replace("COUNTS 3 3", "COUNTS 3 2"), "is not valid"),
        ("a.mol", MOLFILE_3000.replace("COUNTS 3", "COUNTS 999999999"), "too few lines"),
        ("a.sdf", '<sdf version="1.6"/>', "no line 'M  END'"),
    ],
)
def test_refusals_are_one_line_and_nothing_else(capfd, name, text, cause):
    assert cause in refused(name, text)
    assert capfd.readouterr() == ("", "")


def test_a_missing_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "rdkit.Chem", None)
    assert "pip install rdkit" in refused("a.smi", "CC")


def test_a_batch_solves_each_under_its_name(tmp_path):
    (tmp_path / "a.smi").write_text(SMILES.replace("CCO", "C1C broken\nCCO"))
    (tmp_path / "b.sdf").write_text("$$$$\n".join([MOLFILE[:-7], MOLFILE_3000]))
    output = tmp_path / "out.jsonl"
    assert lb.solve_batch(tmp_path, output, workers=1) == (4, 2, 0)
    totals = {
        line["name"]: line.get("total_weight") for line in map(json.loads, io.StringIO(output.read_text()))
    }
    assert totals == {
        "naphthalene": 12,
        "cubane": 20,
        "broken": None,
        "ethyl alcohol": 0,
        "oxirane": None,
        "ring": 3,
    }
    assert lb.solve_batch(tmp_path, output, workers=1) == (4, 2, 6)


def test_dative_bonds_are_no_edges_in_every_format():
    from rdkit import Chem

    chelate = Chem.MolFromSmiles("C1CN->[Cu+2]<-N1")
    for name, text in [
        ("a.smi", Chem.MolToSmiles(chelate)),
        ("a.smi", "C1CN[Cu+2]N1 |C:2.2,4.3|"),
        ("a.sdf", Chem.MolToMolBlock(chelate)),
    ]:
        assert [len(opened(name, text, dative=dative).edges) for dative in (True, False, None)] == [5, 3, 3]


def test_a_result_repeats_how_its_molecule_was_read(tmp_path):
    (path := tmp_path / "a.smi").write_text("From the lab\nstructure label\nC1CC1C1CN->[Cu+2]<-N1 x\n")
    molecule = lb.read(path, skip_rows=1, header=True, dative=False)
    lb.minimum_cycle_basis(molecule).save(tmp_path / "a.json")
    assert lb.load(tmp_path / "a.json", path).total_weight == 3


def test_zeros_are_no_coordinates():
    text = MOLFILE.replace("1.0000", "0.0000").replace("4.0000", "0.0000")
    assert len(opened("a.mol", text).edges) == 4
    assert "no coordinates" in refused("a.mol", text, "length")


def test_rdkit_tells_the_cause():
    if not hasattr(pytest.importorskip("rdkit.rdBase"), "CaptureErrorLog"):
        pytest.skip("this RDKit keeps its log to itself")
    assert "Element 'Xx' not found" in refused("a.mol", MOLFILE.replace(" H  ", " Xx "))
    assert "an atom that is not there" in refused("a.mol", MOLFILE.replace("  4  2  1", "  9  2  1"))
    assert refused("a.mol", MOLFILE.replace("1.0000", "1.0x00")).endswith("(Cannot process coordinates)")
