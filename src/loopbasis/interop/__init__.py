"""From whatever the caller passes to one of our own types, under the weights that were asked for."""

import os
from typing import TypeAlias

from loopbasis.io import read
from loopbasis.model import Graph, InputError, Mesh
from loopbasis.model.skeleton import Weight
from loopbasis.surface.surface import Surface

Source: TypeAlias = str | os.PathLike[str] | Graph | Mesh | Surface


def prepared(source: Source, weight: Weight = None) -> Graph | Mesh | Surface:
    """The input as the methods take it. `source` itself is never changed."""
    return _loaded(source)._weighted(weight)


def _loaded(source: Source) -> Graph | Mesh | Surface:
    if isinstance(source, Graph | Mesh | Surface):
        return source
    if isinstance(source, str | os.PathLike):
        return read(source)
    raise InputError(f"expected a path, a Mesh, a Graph or a Surface, but got a {type(source).__name__}")
