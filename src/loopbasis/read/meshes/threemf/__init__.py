"""3MF, by its core specification and production extension. No vertices are welded.

trimesh misplaces objects from other parts, objects that share an id, and one named `world`.
"""

from collections.abc import Iterator

import numpy as np

from loopbasis.arrays import Floats
from loopbasis.errors import InputError, shown
from loopbasis.model.mesh import Mesh
from loopbasis.model.rounding import UNROUNDED, Rounding
from loopbasis.model.skeleton import changed
from loopbasis.read.appearance import deferred
from loopbasis.read.meshes.digits import rounding_in
from loopbasis.read.meshes.scenes import Instance, placed, placed_size
from loopbasis.read.meshes.threemf.model import Model, Object, Reference
from loopbasis.read.meshes.threemf.package import Package
from loopbasis.read.options import Context


def parse(data: bytes, context: Context) -> Mesh:
    build = _Build(Package(data, context), data)
    children = {key: [part.target for part in item.components] for key, item in build.objects.items()}
    rows = {key: (len(item.coordinates) + len(item.corners)) // 3 for key, item in build.objects.items()}
    context.check_unpacked(placed_size([item.target for item in build.items], children, rows))
    with np.errstate(all="ignore"):
        mesh = placed(build.instances(context.reading.region is not None), False, context.reading.region)
    return changed(mesh, rounding=build.rounding)


class _Build:
    """The root part's items, and the objects that they lead to. Ids count within their own part."""

    def __init__(self, package: Package, data: bytes) -> None:
        self._package, self._data = package, data
        self._models: dict[str, Model] = {}
        self._roundings: dict[str, Rounding] = {}
        self.objects: dict[tuple[str, int], Object] = {}
        self.rounding = UNROUNDED  # of the instances so far
        self._root = package.root()
        self.items = self._model(self._root).build
        waiting = [item.target for item in self.items]
        while waiting:
            part, number = key = waiting.pop()
            if key in self.objects:
                continue
            if not (found := self._model(part).objects.get(number)):
                raise InputError(
                    f"the file refers to an object that it does not define: {shown(number)} in {shown(part)}"
                )
            if found.unsupported:
                raise InputError(f"{found.unsupported} are not supported; export the model as triangles")
            if not (found.corners or found.components) and (required := self._model(part).required):
                raise InputError(
                    f"the object {number} has no triangles, and needs the extension {required[0][:100]!r}; "
                    "export the model as triangles"
                )
            self.objects[key] = found
            waiting += [component.target for component in found.components]

    def _model(self, part: str) -> Model:
        if part not in self._models:
            text = self._package.text(part)
            try:
                model = self._models[part] = Model(part, text)
            except InputError as error:
                raise InputError(f"{shown(part)}: {error}") from None
            values = np.concatenate([[], *(item.coordinates for item in model.objects.values())])
            self._roundings[part] = rounding_in(text, values)
        return self._models[part]

    def instances(self, named: bool) -> Iterator[Instance]:
        """In the root part's unit. An object's name covers its components."""
        waiting: list[tuple[Reference, Floats, str, tuple[str, ...]]]
        waiting = [(item, np.eye(4), self._root, ()) for item in reversed(self.items)]
        while waiting:
            (key, own), above, outer, names = waiting.pop()
            item, ratio = (
                self.objects[key],
                self._models[key[0]].millimetres / self._models[outer].millimetres,
            )
            matrix = above @ own @ np.diag([ratio, ratio, ratio, 1])
            names = (*names, item.name or str(key[1])) if named else ()
            points = np.array(item.coordinates).reshape(-1, 3)
            rounding = self._roundings[key[0]].moved(points, matrix[:3, :3])
            self.rounding = max(self.rounding, rounding, key=lambda each: each.step)
            painted = self._models[key[0]].has_properties
            look = deferred("threemf", self._data, *key, len(points)) if painted else None
            yield Instance(points, np.array(item.corners).reshape(-1, 3), matrix, names, look, item.name)
            waiting += [(component, matrix, key[0], names) for component in reversed(item.components)]
