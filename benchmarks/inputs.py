"""Generated inputs for the benchmark. Each is the arguments of a `Mesh` or a `Graph`."""

import numpy as np

from loopbasis import shapes
from loopbasis.arrays import Array


def jittered_torus(vertices: int, seed: int = 0) -> tuple[Array, Array]:
    """A square grid on a torus, each vertex moved by up to 0.3 of a cell."""
    side = round(vertices**0.5)
    return shapes.torus(side, side, jitter=0.3, seed=seed)


def gyroid(periods: int = 4, samples: int = 94) -> tuple[Array, Array]:
    """The boundary of one side of a gyroid within a cube, by marching cubes."""
    from skimage.measure import marching_cubes

    x, y, z = np.ix_(*[np.linspace(0.1, 0.1 + 2 * np.pi * periods, samples)] * 3)
    field = np.sin(x) * np.cos(y) + np.sin(y) * np.cos(z) + np.sin(z) * np.cos(x)
    vertices, faces, _, _ = marching_cubes(np.pad(field, 1, constant_values=1), 0.0)
    return vertices.astype(np.float64), faces


def delaunay(vertices: int, seed: int = 0) -> tuple[Array, Array]:
    """The Delaunay graph of random points in a square, with Euclidean weights."""
    from scipy.spatial import Delaunay

    points = np.random.default_rng(seed).random((vertices, 2))
    start, heads = Delaunay(points).vertex_neighbor_vertices
    tails = np.repeat(np.arange(vertices), np.diff(start))
    edges = np.column_stack([tails, heads])[tails < heads]
    return edges, np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1)


def molecule() -> tuple[Array, None]:
    """Thirty atoms: a ring with three chords, which make three rings of six."""
    atoms = np.arange(30)
    return np.vstack([np.column_stack([atoms, np.roll(atoms, 1)]), [(0, 5), (7, 12), (14, 19)]]), None
