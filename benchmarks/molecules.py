"""Small molecules beside igraph and RDKit, on the 5,000 of RDKit's NCI set."""

import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import igraph
import numpy as np
from measuring import best_time
from rdkit import Chem, RDConfig
from tables import header, row

import loopbasis as lb

SCRIPT = """
import json, sys
from rdkit import Chem
for line in open(sys.argv[1]):
    if molecule := Chem.MolFromSmiles(line):
        Chem.FindRingFamilies(molecule)
        print(json.dumps(molecule.GetRingInfo().BondRingFamilies()))
"""


def compared(job: str, peer: str, ours: float, theirs: float, count: int) -> str:
    return row(job, peer, ours / count * 1e6, theirs / count * 1e6, theirs / ours)


def each(function: Callable[[Any], object], inputs: Sequence[Any]) -> float:
    """The first runs start in plain Python."""
    return best_time(lambda: sum(1 for _ in map(function, inputs)), least_runs=5)[0]


def once(molecules: list[Any]) -> float:
    return best_time(lambda: sum(1 for _ in map(Chem.FindRingFamilies, molecules)), 0)[0]


def process(*arguments: str | Path) -> float:
    return best_time(
        lambda: subprocess.run([sys.executable, *arguments], capture_output=True, check=True), 20
    )[0]


def table(_: list[Path]) -> Iterator[str]:
    text = Path(RDConfig.RDDataDir, "NCI", "first_5K.smi").read_text()
    molecules = [Chem.MolFromSmiles(line.split()[0], sanitize=False) for line in text.splitlines()]
    arrays = [np.array(lb.read(each).edges) for each in molecules if each.GetNumAtoms() >= 20]
    yield from header("Job", "Peer", "Ours, µs", "The peer's", "Over ours", left=2)

    ours = each(lambda edges: lb.minimum_cycle_basis(lb.Graph(edges)), arrays)
    theirs = each(lambda edges: igraph.Graph(edges.tolist()).minimum_cycle_basis(), arrays)
    yield compared(
        "`minimum_cycle_basis(Graph(array))`, 20 atoms or more", "igraph", ours, theirs, len(arrays)
    )

    copies = ([Chem.Mol(molecule) for molecule in molecules] for _ in range(5))  # with nothing cached
    theirs = min(map(once, copies))
    yield compared(
        "`ring_families(mol)`",
        "`FindRingFamilies`",
        each(lb.ring_families, molecules),
        theirs,
        len(molecules),
    )

    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "library.smi")).write_text(10 * text)
        ours, theirs = (
            process("-m", "loopbasis", "batch", path, "--problem", "rings"),
            process("-c", SCRIPT, path),
        )
    yield compared(
        "`batch --problem rings`, 50,000 SMILES", "An RDKit script", ours, theirs, 10 * len(molecules)
    )
