"""Writing ring families in the format that a file's extension names."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np

from loopbasis.api.saving import POLYLINES
from loopbasis.arrays import ragged
from loopbasis.kernels.walks import vertices_along
from loopbasis.model.cycles import Cycles
from loopbasis.model.families import Families
from loopbasis.write import family_files
from loopbasis.write.family_table import amount, summary, title

MOST_DRAWN = 12  # of a family's rings
WRITERS = {".csv": family_files.csv_pieces, ".obj": family_files.obj_pieces, ".vtk": family_files.vtk_pieces}


def pieces(families: Families, path: Path) -> Iterator[str]:
    extension = path.suffix.lower()
    if extension == ".html":
        return _page(families)
    return WRITERS.get(extension, family_files.json_pieces)(
        families.in_space() if extension in POLYLINES else families
    )


def drawn(families: Families) -> tuple[Cycles, list[int]]:
    """The rings that a picture shows, and how many of them each family has."""
    families = families.in_space()
    counts = [min(count, MOST_DRAWN) for count in families.counts]
    rings = ragged([ring for i, count in enumerate(counts) for ring in islice(families.rings(i), count)])
    vertices, weights = vertices_along(rings, families.source.ends), np.repeat(families.weights, counts)
    return Cycles(families.source, rings, vertices, weights, "cycles", families.options), counts


def _page(families: Families) -> Iterator[str]:
    from loopbasis.view.content import Rows
    from loopbasis.view.page import page_pieces

    rings, counts = drawn(families)
    numbers = np.repeat(np.arange(len(counts)), counts).tolist()
    totals = zip(counts, map(amount, families.counts), strict=True)
    places = [f"{place + 1} of {total}" for count, total in totals for place in range(count)]
    capped = f"; at most {MOST_DRAWN} rings of a family are drawn" * (counts != families.counts)
    heading = title(families, families.source.name), summary(families) + capped
    rows = Rows("ring") if families.primitive else Rows("ring", numbers, places)
    return page_pieces(rings, None, None, heading, rows)
