"""Families of inputs that tend to make searches slow. Each takes about how many vertices to have."""

from functools import partial

import numpy as np
from hard import cubic, gyroid, random_weights
from inputs import delaunay, jittered_torus

from loopbasis import Graph, Mesh, shapes
from loopbasis.arrays import Array


def thin_tube(vertices: int) -> tuple[Array, Array]:
    """A torus with eight vertices around its tube, and wide enough for its cells to be about square."""
    points, faces = shapes.torus(vertices // 8, 8, jitter=0.3)
    points[:, :2] *= 1 + vertices / 64 / np.linalg.norm(points[:, :2], axis=1, keepdims=True)
    return points, faces


def tiny_handles(vertices: int) -> tuple[Array, Array]:
    """A square frame of voxels, pierced every third cell, around one long hole."""
    side = round((vertices / 1.8) ** 0.5)
    solid = np.ones((side, side, 1), np.bool_)
    solid[1:-1:3, 1:-1:3] = False
    solid[side // 3 : -side // 3, side // 3 : -side // 3] = False
    points, quads = shapes.voxel_surface(solid)
    return points + np.random.default_rng(0).uniform(-0.2, 0.2, points.shape), shapes.triangulated(quads)


def uneven_triangles(vertices: int) -> tuple[Array, Array]:
    """A torus whose rows and columns are spaced over three orders of magnitude."""
    side, rng = round(vertices**0.5), np.random.default_rng(0)
    gaps = 10 ** rng.uniform(0, 3, (2, side))
    along, around = np.meshgrid(*(2 * np.pi * gaps.cumsum(axis=1) / gaps.sum(axis=1)[:, None]), indexing="ij")
    radius = 3 + np.cos(around)
    points = np.stack([radius * np.cos(along), radius * np.sin(along), np.sin(around)], axis=-1)
    return points.reshape(-1, 3), shapes.triangulated(shapes.torus_quads(side, side))


def flat_torus(vertices: int) -> tuple[None, Array]:
    """Unit squares, so that every row and column is a shortest loop."""
    side = round(vertices**0.5)
    return None, shapes.torus_quads(side, side)


def with_zeros(vertices: int, share: float) -> tuple[Array, Array]:
    """A Delaunay graph in which this share of the edges weigh nothing. At a third, they just span it."""
    edges, weights = delaunay(vertices)
    return edges, np.where(np.random.default_rng(1).random(len(edges)) < share, 0.0, weights)


def twenty_orders(vertices: int) -> tuple[Array, Array]:
    """A Delaunay graph with weights from 1e-10 to 1e10."""
    edges, _ = delaunay(vertices)
    return edges, 10 ** np.random.default_rng(1).uniform(-10, 10, len(edges))


def reweighted_torus(vertices: int, kind: str) -> tuple[Array, Array, Array]:
    """A jittered torus, and weights over its edges: "zeros" or "orders"."""
    points, faces = jittered_torus(vertices)
    draw = np.random.default_rng(1).random((2, 3 * len(points)))
    weights = {"zeros": (draw[0] > 0.8) * draw[1], "orders": 10 ** (20 * draw[0] - 10)}
    return points, faces, weights[kind]


def hubs(vertices: int) -> tuple[Array, Array]:
    """Each new vertex joins two ends of earlier edges, so that degrees follow a power law."""
    rng = np.random.default_rng(0)
    ends = [0, 1]
    for v, draws in enumerate(rng.random((vertices - 2, 2)).tolist(), 2):
        known = len(ends)
        for draw in draws:
            ends += v, ends[int(draw * known)]
    return np.reshape(ends, (-1, 2)), rng.uniform(1, 2, len(ends) // 2)


def long_chains(vertices: int) -> tuple[Array, Array]:
    """A Delaunay graph with each edge made a path of a hundred."""
    edges, weights = delaunay(vertices // 300)
    inner = edges.max() + 1 + np.arange(99 * len(edges)).reshape(-1, 99)
    paths = np.column_stack([edges[:, 0], inner, edges[:, 1]])
    return np.column_stack([paths[:, :-1].ravel(), paths[:, 1:].ravel()]), np.repeat(weights, 100)


def many_components(vertices: int) -> tuple[Array, Array]:
    """Tori of nine vertices, each at a scale of its own."""
    points, faces = shapes.torus(3, 3, jitter=0.3)
    scales = 10 ** np.random.default_rng(0).uniform(0, 2, vertices // 9)
    copies = faces + 9 * np.arange(len(scales))[:, None, None]
    return (scales[:, None, None] * points).reshape(-1, 3), copies.reshape(-1, 3)


FAMILIES = [
    ("homology", "Gyroid", Mesh, partial(gyroid, seed=0), 400_000),
    ("homology", "Torus, random weights", Mesh, partial(random_weights, seed=0), 400_000),
    ("homology", "Long thin tube", Mesh, thin_tube, 200_000),
    ("homology", "Tiny handles beside a long one", Mesh, tiny_handles, 200_000),
    ("homology", "Uneven triangles", Mesh, uneven_triangles, 200_000),
    ("homology", "Flat torus, all loops tied", Mesh, flat_torus, 200_000),
    ("homology", "Torus, mostly zeros", Mesh, partial(reweighted_torus, kind="zeros"), 200_000),
    ("homology", "Torus, twenty orders", Mesh, partial(reweighted_torus, kind="orders"), 100_000),
    ("homology", "100,000 components", Mesh, many_components, 900_000),
    ("cycles", "Uneven triangles", Mesh, uneven_triangles, 100_000),
    ("cycles", "A third zeros", Graph, partial(with_zeros, share=1 / 3), 100_000),
    ("cycles", "Twenty orders", Graph, twenty_orders, 100_000),
    ("cycles", "Hubs", Graph, hubs, 60_000),
    ("cycles", "Long chains", Graph, long_chains, 1_000_000),
    ("cycles", "Random cubic graph", Graph, partial(cubic, seed=0), 150_000),
]
