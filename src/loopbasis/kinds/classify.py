"""What kind of loop each loop of a homology basis is."""

import numpy as np

from loopbasis.arrays import Ints, Ragged, joined, ragged
from loopbasis.errors import InputError
from loopbasis.kernels.gf2_equations import sums
from loopbasis.kernels.ragged import picked
from loopbasis.kinds.linking_numbers import places_of
from loopbasis.model.cycles import Cycles, LoopKind
from loopbasis.model.gluing import Gluing, faces_with_sides
from loopbasis.model.holes import rims
from loopbasis.model.homology import Classes
from loopbasis.model.mesh_arrays import MeshArrays
from loopbasis.model.skeleton import SkeletonArrays
from loopbasis.surface.surface_arrays import SurfaceArrays


def classify(basis: Cycles) -> list[LoopKind]:
    data, loops = basis.source, basis.edges
    if data.signatures is not None:
        raise InputError("only the loops of a mesh or a surface can be classified, and this is a graph")
    if basis.problem != "homology" or not isinstance(data, MeshArrays | SurfaceArrays):
        raise InputError("only the loops of a homology basis can be classified, and this is a cycle basis")
    if not basis:
        return []
    if isinstance(data, MeshArrays):
        faces, edges = faces_with_sides(data)
        bounded = (np.bincount(edges) == 1).any()
        holes = rims(Gluing(faces, edges, len(data.ends)))[1] if bounded else ragged([])
        sides, places = _sides(data, _glued_around(data, faces, edges, loops), loops), places_of(data, loops)
    else:
        start, flags = picked(data.faces.walks, np.flatnonzero(data.faces.boundary))
        sides = (2 - sums(loops, data.rotation_system[1].astype(np.int64))).tolist()
        holes, places = Ragged(start, flags >> 2), [None] * len(basis)
    return list(map(LoopKind, sides, _homologous_to_any(data, loops, holes), places))


def _glued_around(mesh: MeshArrays, faces: Ragged, sides: Ints, loops: Ragged) -> Gluing:
    """Only the faces at the loops' vertices."""
    passed = np.zeros(mesh.vertex_count, np.bool_)
    passed[mesh.ends[loops.items]] = True
    near = np.unique(faces.start.searchsorted(np.flatnonzero(passed[faces.items]), "right") - 1)
    return Gluing(picked(faces, near), picked(Ragged(faces.start, sides), near).items, len(mesh.ends))


def _sides(mesh: MeshArrays, gluing: Gluing, loops: Ragged) -> list[int | None]:
    """Per loop: 1 if a walk along it returns mirrored, 2 if not, and None if it leaves the surface."""
    fan, against = gluing.whole_fans
    twisted = np.zeros(len(mesh.ends), np.int64)
    twisted[gluing.sides] = against != against[gluing.following]

    # A loop stays on the surface if its edges agree, two by two, on the fan at the vertex between them.
    fans = np.full(mesh.ends.shape, -1, np.int64)
    backward = (gluing.faces.items != mesh.ends[gluing.sides, 0]).astype(np.int64)
    fans[gluing.sides, backward], fans[gluing.sides, 1 - backward] = fan, fan[gluing.following]
    fans[gluing.side_counts > 2] = -1
    sides: list[int | None] = []
    for first, last, twist in zip(loops.start, loops.start[1:], sums(loops, twisted).tolist(), strict=False):
        met = np.sort(fans[loops.items[first:last]], axis=None)
        sides.append(2 - twist if met[0] >= 0 and (met[0::2] == met[1::2]).all() else None)
    return sides


def _homologous_to_any(data: SkeletonArrays, loops: Ragged, others: Ragged) -> list[bool]:
    """Per loop, whether it has the class of one of the others."""
    count = len(loops.start) - 1
    if len(others.start) == 1:
        return [False] * count
    classes, both = Classes(data, "homology", ragged([])), joined([loops, others])
    words = [sums(both, words) for _, words in classes.support_vectors(np.arange(classes.missing))]
    signatures = [row.tobytes() for row in np.column_stack(words)]
    known = set(signatures[count:])
    return [signature in known for signature in signatures[:count]]
