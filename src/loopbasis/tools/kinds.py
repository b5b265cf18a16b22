"""What kind of loop each loop of a homology basis is."""

import numpy as np

from loopbasis.arrays import Ragged, joined, ragged
from loopbasis.kernels.ragged import picked
from loopbasis.model import Basis, Graph, InputError, LoopKind, Mesh
from loopbasis.model.skeleton import Skeleton
from loopbasis.tools.classes import Classes, face_edges
from loopbasis.tools.equations import sums
from loopbasis.tools.holes import rims
from loopbasis.tools.linking import places_of
from loopbasis.tools.sheets import Sheets, sheets_of


def classify(basis: Basis) -> list[LoopKind]:
    data, loops = basis.source, basis._cycles
    if basis._problem != "homology" or isinstance(data, Graph):
        raise InputError("only the loops of a homology basis can be classified, and this is a cycle basis")
    if not basis:
        return []
    if isinstance(data, Mesh):
        sheets = sheets_of(data)
        sides, holes, places = _sides(data, sheets, loops), rims(sheets)[1], places_of(data, loops)
    else:
        start, flags = picked(data._faces.walks, data.boundaries)
        sides = (2 - sums(loops, data.twisted.astype(np.int64))).tolist()
        holes, places = Ragged(start, flags >> 2), [None] * len(basis)
    return list(map(LoopKind, sides, _homologous_to_any(data, loops, holes), places))


def _sides(mesh: Mesh, sheets: Sheets, loops: Ragged) -> list[int | None]:
    """Per loop: 1 if a walk along it returns mirrored, 2 if not, and None if it leaves the surface."""
    fan, against = sheets.fans()
    twisted = np.zeros(len(mesh._ends), np.int64)
    twisted[sheets.sides] = against != against[sheets.following]

    # A loop stays on the surface if its edges agree, two by two, on the fan at the vertex between them.
    fans = np.full(mesh._ends.shape, -1, np.int64)
    backward = (sheets.faces.items != mesh._ends[sheets.sides, 0]).astype(np.int64)
    fans[sheets.sides, backward], fans[sheets.sides, 1 - backward] = fan, fan[sheets.following]
    fans[sheets.side_counts > 2] = -1
    sides: list[int | None] = []
    for first, last, twist in zip(loops.start, loops.start[1:], sums(loops, twisted).tolist(), strict=False):
        met = np.sort(fans[loops.items[first:last]], axis=None)
        sides.append(2 - twist if met[0] >= 0 and (met[0::2] == met[1::2]).all() else None)
    return sides


def _homologous_to_any(data: Skeleton, loops: Ragged, others: Ragged) -> list[bool]:
    """Per loop, whether it has the class of one of the others."""
    count = len(loops.start) - 1
    if len(others.start) == 1:
        return [False] * count
    classes, both = Classes(data, face_edges(data, "homology"), ragged([])), joined([loops, others])
    words = [sums(both, words) for _, words in classes.support_vectors(np.arange(classes.missing))]
    signatures = [row.tobytes() for row in np.column_stack(words)]
    known = set(signatures[count:])
    return [signature in known for signature in signatures[:count]]
