"""AFLR's UGRID, through meshio. Only the name tells how a binary file is laid out, as in `wing.lb8.ugrid`."""

import os
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np

from loopbasis.errors import InputError
from loopbasis.model.mesh import Mesh
from loopbasis.read.meshes.digits import as_printed
from loopbasis.read.meshes.from_meshio import read_by_meshio, require_meshio
from loopbasis.read.options import Context
from loopbasis.read.text.decoding import decoded, starts_as_text

_LAYOUTS = {order + kind for order in ("", "l") for kind in ("b4", "b8", "b8l", "r4", "r8")}
_COUNTS = 7  # that stand before the coordinates


def parse(data: bytes, context: Context) -> Mesh:
    require_meshio("UGRID")
    if named := [word for word in context.name.lower().split(".")[1:] if word in _LAYOUTS]:
        return read_by_meshio(partial(_read, named[-1]), data, "UGRID", context.reading)
    if not starts_as_text(data):
        raise InputError("the name of a binary UGRID file must give its layout, as in wing.lb8.ugrid")
    text = decoded(data)
    return as_printed(read_by_meshio(partial(_read, "ascii"), text, "UGRID", context.reading), text)


def _read(layout: str, path: str) -> Any:
    os.rename(path, path := f"{path}.{layout}.ugrid")
    source = import_module("meshio.ugrid").read(path)
    if layout == "ascii":  # meshio rounds text to single precision
        source.points = np.fromfile(path, count=_COUNTS + source.points.size, sep=" ")[_COUNTS:].reshape(
            -1, 3
        )
    return source
