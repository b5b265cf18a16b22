"""Choosing named parts of a mesh. This is the same for every format that has names."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from loopbasis.arrays import Array, Flags, Ragged, starts_of
from loopbasis.errors import InputError, listed, shown
from loopbasis.model.appearance import carried
from loopbasis.model.mesh import Mesh
from loopbasis.model.mesh_arrays import mesh_arrays
from loopbasis.model.skeleton import SkeletonArrays, arrays_of, changed, holding

Region: TypeAlias = str | Sequence[str] | None
Parts: TypeAlias = dict[str, list[Array | slice]]  # for each name, the numbers of its faces or cells
Members: TypeAlias = list[Array | range]  # a set, by the numbers that a file gives its elements


def parts_from(pairs: Iterable[tuple[str, Array | slice]]) -> Parts:
    parts: Parts = defaultdict(list)
    for name, members in pairs:
        if name:
            parts[name].append(members)
    return dict(parts)


def numbered_parts(numbers: Array, first: int = 0) -> list[tuple[str, Array]]:
    """The parts that a label for each cell gives. The cells are counted from `first`."""
    order = np.argsort(numbers, kind="stable")
    labels, starts = np.unique(numbers[order], return_index=True)
    return list(zip(map(str, labels.tolist()), np.split(order + first, starts[1:]), strict=False))


def among(numbers: Array, members: Members) -> Array:
    """The places of the numbers that are members. A range may be far longer than the numbers."""
    singles = [batch for batch in members if not isinstance(batch, range)]
    found = np.isin(numbers, np.concatenate([np.zeros(0, np.int64), *singles]))
    for run in members:
        if isinstance(run, range):
            found |= (numbers >= run.start) & (numbers < run.stop) & ((numbers - run.start) % run.step == 0)
    return np.flatnonzero(found)


def chosen(region: str | Sequence[str], parts: Mapping[str, list[Array | slice]], count: int) -> Flags:
    """Which of the faces or cells are in the region. Case counts only where it tells names apart."""
    taken = np.zeros(count, np.bool_)
    for name in _names(region):
        matches = [name] if name in parts else [part for part in parts if part.casefold() == name.casefold()]
        if len(matches) != 1:
            choices = listed(sorted(parts, key=str.isdigit), most=200)  # this is how users learn the names
            raise _unknown(name, f"choose from {choices}" if parts else "the input names no parts")
        for members in parts[matches[0]]:
            taken[members] = True
    return taken


def no_faces_in(region: Region) -> InputError:
    return InputError(f"the region {shown(region)} has no lines, no faces and no solid cells")


def marked(mesh: Mesh, region: Region) -> Mesh:
    """With the record that its reader has taken this region."""
    if region is None:
        return mesh
    steps = {**arrays_of(mesh).steps, "region": region if isinstance(region, str) else list(region)}
    return changed(mesh, steps=steps)


def faces_in(mesh: Mesh, region: str | Sequence[str], parts: Parts, lines: Array | None = None) -> Mesh:
    """The faces of the region, with its lines. Vertices keep their numbers."""
    whole = arrays_of(mesh)
    taken, sizes = chosen(region, parts, whole.face_count), np.diff(whole.faces.start)
    lines = lines.astype(np.int32) if lines is not None and len(lines) else None
    if not taken.any() and lines is None:
        raise no_faces_in(region)
    corners = np.repeat(taken, sizes)
    part = mesh_arrays(whole.points, Ragged(starts_of(sizes[taken]), whole.faces.items[corners]))
    look = carried(whole.appearance, slice(None), taken, corners)
    return marked(holding(Mesh, replace(part, rounding=whole.rounding, appearance=look, lines=lines)), region)


def check_taken(region: Region, data: SkeletonArrays | None) -> None:
    """Refuse a region that no reader has taken: the whole input would be solved in its place."""
    taken = data.steps.get("region") if data else None
    if region is not None and (taken is None or set(_names(taken)) != set(_names(region))):
        raise _unknown(_names(region)[0], "the input names no parts")


def _names(region: str | Sequence[str]) -> Sequence[str]:
    return [region] if isinstance(region, str) else region


def _unknown(name: str, hint: str) -> InputError:
    return InputError(f"there is no region {shown(name)}; {hint}")
