"""The instances of a glTF scene, each in its place."""

from collections.abc import Iterator

import numpy as np

from loopbasis.arrays import Array, Floats
from loopbasis.errors import InputError, shown
from loopbasis.read.appearance import deferred
from loopbasis.read.meshes.assembly import Faces, strip_triangles
from loopbasis.read.meshes.gltf.accessors import Accessors, Document, Json, entry
from loopbasis.read.meshes.scenes import BYTES_PER_INSTANCE, BYTES_PER_ROW, Instance, placed_size
from loopbasis.read.options import Context

_POINTS, _LINES, _LOOP, _POLYLINE, _TRIANGLES, _STRIP, _FAN = range(7)

Weights = tuple[float, ...]  # of a mesh's morph targets


class Scene:
    def __init__(self, document: Document, context: Context) -> None:
        self._tree, self._context, self._accessors = document.tree, context, Accessors(document, context)
        self._document = document
        self._meshes: dict[tuple[int, Weights], list[Instance]] = {}

    def instances(self) -> Iterator[Instance]:
        for body, placement in enumerate(self._placements()):
            yield from (part._replace(body=body) for part in self._placed(*placement))

    def _placements(self) -> Iterator[tuple[Json, Floats, tuple[str, ...]]]:
        """Each node with a mesh, its matrix, and its name with those of the nodes above."""
        nodes = self._tree.get("nodes", [])
        children = {at: node.get("children", []) for at, node in enumerate(nodes)}
        if self._tree.get("scenes"):
            roots = entry(self._tree, "scenes", self._tree.get("scene", 0)).get("nodes", [])
        else:
            roots = sorted(set(children).difference(*children.values()))
        self._context.check_unpacked(placed_size(roots, children, dict.fromkeys(children, 0)))
        if not nodes:  # a library of meshes, and no scene
            for at in range(len(self._tree.get("meshes", ()))):
                yield {"mesh": at}, np.eye(4), ()
        waiting: list[tuple[int, Floats, tuple[str, ...]]] = [
            (root, np.eye(4), ()) for root in reversed(roots)
        ]
        while waiting:
            at, above, names = waiting.pop()
            node = nodes[at]
            matrix = above @ _matrix(node)
            if self._context.reading.region is not None:
                names = (*names, str(node.get("name", "")))
            for copy in self._copies(node) if "mesh" in node else ():
                self._accessors.spend(BYTES_PER_INSTANCE)
                # Joints place a skinned mesh, and its node does not. It is taken as it was bound to them.
                yield node, copy if "skin" in node else matrix @ copy, names
            waiting += [(child, matrix, names) for child in reversed(children[at])]

    def _copies(self, node: Json) -> Iterator[Floats]:
        listed = node.get("extensions", {}).get("EXT_mesh_gpu_instancing", {}).get("attributes", {})
        keys = [key for key in ("translation", "rotation", "scale") if key.upper() in listed]
        rows = zip(*(self._accessors.array(listed[key.upper()]) for key in keys), strict=True)
        return (_matrix(dict(zip(keys, row, strict=True))) for row in rows) if keys else iter([np.eye(4)])

    def _placed(self, node: Json, matrix: Floats, names: tuple[str, ...]) -> Iterator[Instance]:
        mesh = entry(self._tree, "meshes", node["mesh"])
        weights = tuple(map(float, node.get("weights") or mesh.get("weights") or ()))
        if (key := (node["mesh"], weights)) not in self._meshes:
            self._meshes[key] = [
                self._primitive(primitive, weights)
                for primitive in mesh["primitives"]
                if primitive.get("mode", _TRIANGLES) != _POINTS and "POSITION" in primitive["attributes"]
            ]
        name = str(mesh.get("name", ""))
        for part in self._meshes[key]:
            rows = part.triangles if part.lines is None else part.lines
            self._accessors.spend(BYTES_PER_ROW * (len(part.vertices) + len(rows)))
            yield part._replace(matrix=matrix, names=(*names, name), title=name)

    def _points(self, primitive: Json, weights: Weights) -> Array:
        """Each morph target shifts them by its weight. One without data shifts nothing."""
        points = self._accessors.array(primitive["attributes"]["POSITION"])
        for weight, target in zip(weights, primitive.get("targets", ()), strict=False):
            if not weight or "POSITION" not in target:
                continue
            if {"bufferView", "sparse"} & entry(self._tree, "accessors", target["POSITION"]).keys():
                shifts = self._accessors.array(target["POSITION"]).reshape(points.shape)
                with np.errstate(all="ignore"):
                    points = points + weight * shifts.astype(np.float64)
        return points

    def _primitive(self, primitive: Json, weights: Weights) -> Instance:
        points = self._points(primitive, weights)
        corners = (
            self._accessors.array(primitive["indices"]).ravel()
            if "indices" in primitive
            else np.arange(len(points))
        )
        mode = primitive.get("mode", _TRIANGLES)
        if points.shape[1] != 3 or corners.dtype.kind == "f":
            raise InputError(
                "a primitive's positions are not 3 numbers each, or its indices are not integers"
            )
        if mode in (_LINES, _LOOP, _POLYLINE):
            path = np.append(corners, corners[:1]) if mode == _LOOP else corners
            lines = path.reshape(-1, 2) if mode == _LINES else np.column_stack([path[:-1], path[1:]])
            return Instance(points, np.zeros((0, 3), np.int64), np.eye(4), (), lines=lines)
        if mode == _STRIP:
            corners = strip_triangles(Faces(np.array([len(corners)]), corners.astype(np.int64))).corners
        elif mode == _FAN:
            corners = np.stack(np.broadcast_arrays(corners[:1], corners[1:-1], corners[2:]), axis=1).ravel()
        elif mode != _TRIANGLES or len(corners) % 3:
            raise InputError(
                f"a primitive of mode {shown(mode)} with {len(corners):,} corners makes no triangles"
            )
        has_more = {"material", "COLOR_0", "TEXCOORD_0"} & {*primitive, *primitive["attributes"]}
        look = deferred("gltf", self._document, primitive, corners, len(points)) if has_more else None
        return Instance(points, corners.reshape(-1, 3), np.eye(4), (), look)


def _matrix(node: Json) -> Floats:
    """A node is scaled, then turned by its quaternion, and then shifted."""
    matrix = np.eye(4)
    rotation = np.array(node.get("rotation", (0, 0, 0, 1)), np.float64).reshape(4)
    if square := rotation @ rotation:
        cross = np.cross(np.eye(3), rotation[:3])
        matrix[:3, :3] += 2 * (rotation[3] * cross + cross @ cross) / square
    matrix[:3, :3] *= np.array(node.get("scale", (1, 1, 1)), np.float64).reshape(3)
    matrix[:3, 3] = np.array(node.get("translation", (0, 0, 0)), np.float64).reshape(3)
    return np.array(node["matrix"], np.float64).reshape(4, 4).T @ matrix if "matrix" in node else matrix
