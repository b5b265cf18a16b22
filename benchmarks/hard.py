"""Families that are hard for a search, each in its own way. Each takes a rough vertex count and a seed."""

from collections.abc import Callable

import numpy as np

import loopbasis as lb
from loopbasis import shapes
from loopbasis.arrays import Array

Weighted = tuple[None, Array, Array]  # a mesh without points, and weights over its edges


def _grid(rows: int, columns: int) -> Array:
    return shapes.triangulated(shapes.torus_quads(rows, columns))


def torus(vertices: int, seed: int) -> tuple[Array, Array]:
    """Of radii 2 and 1, so that its two loops nearly tie. The seed also picks the grid's proportions."""
    columns = round((vertices / (1.75, 0.9, 3.5)[seed % 3]) ** 0.5)
    points, faces = shapes.torus(vertices // columns, columns, jitter=0.3, seed=seed)
    points[:, :2] *= 1 - 1 / np.linalg.norm(points[:, :2], axis=1, keepdims=True)
    return points, faces


def gyroid(vertices: int, seed: int) -> tuple[Array, Array]:
    """Hundreds of handles that are alike, each some hundred edges around."""
    from skimage.measure import marching_cubes

    periods = round((vertices / 3100) ** (1 / 3))
    x, y, z = np.ix_(*[np.linspace(0.1, 2 * np.pi * periods, 21 * periods)] * 3)
    field = np.sin(x) * np.cos(y) + np.sin(y) * np.cos(z) + np.sin(z) * np.cos(x)
    level = np.random.default_rng(seed).uniform(0.2, 0.4)
    points, faces, _, _ = marching_cubes(np.pad(field - level, 1, constant_values=-1), 0.0)
    return points.astype(np.float64), faces


def _drawn(vertices: int, seed: int, holes: float, weigh: Callable[[Array, Array], Array]) -> Weighted:
    rng, side = np.random.default_rng(seed), round(vertices**0.5)
    faces = _grid(side, side)
    faces = faces[rng.random(len(faces)) >= holes]
    return None, faces, weigh(*rng.random((2, len(lb.Mesh(None, faces).edges))))


def random_weights(vertices: int, seed: int) -> Weighted:
    """A flat torus with three kinds of loop that nearly tie, and whose paths wander."""
    return _drawn(vertices, seed, 0, lambda draw, _: draw)


def holes_wide_weights(vertices: int, seed: int) -> Weighted:
    """A tenth of the faces are missing, and the weights span six orders."""
    return _drawn(vertices, seed, 0.1, lambda draw, _: 10 ** (6 * draw - 3))


def holes_half_zeros(vertices: int, seed: int) -> Weighted:
    return _drawn(vertices, seed, 0.1, lambda draw, coin: np.where(coin < 0.5, draw, 0))


def washer(vertices: int, seed: int) -> tuple[Array, Array]:
    """Four circles joined by long thin triangles, as from a CAD program. Thousands of loops tie."""
    count = vertices // 4
    width, height = np.random.default_rng(seed).uniform(0.9, 1.1, 2)
    turn = np.exp(2j * np.pi * np.arange(count) / count)[:, None] * (width * np.array([1, 2, 2, 1]))
    levels = np.resize([0, 0, height, height], 4 * count)
    return np.column_stack([turn.real.ravel(), turn.imag.ravel(), levels]), _grid(count, 4)


def periodic_cubes(vertices: int, seed: int) -> tuple[None, Array]:
    """The faces of a solid that wraps in all three directions, in no order."""
    rng, side = np.random.default_rng(seed), round(vertices ** (1 / 3))
    numbers = np.pad(rng.permutation(side**3).reshape(side, side, side), (0, 1), "wrap")
    planes = [plane for axis in range(3) for plane in np.moveaxis(numbers, axis, 0)[:-1]]
    return None, rng.permutation(np.concatenate([shapes.grid_quads(plane) for plane in planes]))


def delaunay(vertices: int, seed: int) -> tuple[Array, Array]:
    """Random points, numbered row by row."""
    from scipy.spatial import Delaunay

    x, y = np.random.default_rng(seed).random((2, vertices))
    points = np.column_stack([x, y])[np.lexsort((x, np.floor(y * vertices**0.5)))]
    mesh = lb.Mesh(points, Delaunay(points).simplices)
    return mesh.edges, mesh.weights


def complete(vertices: int, seed: int) -> tuple[Array, Array]:
    """All pairs of random points in a square."""
    x, y = np.random.default_rng(seed).random((2, vertices))
    u, v = np.triu_indices(vertices, 1)
    return np.column_stack([u, v]), np.hypot(x[u] - x[v], y[u] - y[v])


def circulant(vertices: int, seed: int) -> tuple[Array, None]:
    """A ring with two random strides. It looks the same from every vertex."""
    strides = np.append(1, np.random.default_rng(seed).integers(vertices // 50, vertices // 2, 2))
    tails = np.tile(np.arange(vertices), 3)
    return np.column_stack([tails, (tails + strides.repeat(vertices)) % vertices]), None


def cubic(vertices: int, seed: int) -> tuple[Array, None]:
    """Three edges at each vertex, paired at random. Balls grow exponentially."""
    return np.random.default_rng(seed).permutation(np.arange(vertices).repeat(3)).reshape(-1, 2), None


def half_turn(vertices: int, _: int) -> tuple[Array, Array]:
    """A stack of eight light rings with heavy rungs, whose top meets its bottom half a turn further on."""
    length = vertices // 8
    numbers = np.arange(8 * length).reshape(8, length)
    along, above = np.roll(numbers, -1, 1), np.vstack([numbers[1:], np.roll(numbers[0], length // 2)])
    edges = np.column_stack([np.tile(numbers.ravel(), 2), np.append(along, above)])
    return edges, np.repeat([1, length], 8 * length)


def _distinct(pairs: Array) -> Array:
    return np.unique(np.sort(pairs[pairs[:, 0] != pairs[:, 1]]), axis=0)


def heavy_tails(vertices: int, seed: int) -> tuple[Array, Array]:
    """Random links with log-normal weights, so that one ball of half a cycle's weight covers everything."""
    rng = np.random.default_rng(seed)
    edges = _distinct(rng.integers(vertices, size=(3 * vertices, 2)))
    return edges, np.exp(2 * rng.standard_normal(len(edges)))


def dense_random(vertices: int, seed: int) -> tuple[Array, Array]:
    """Two dozen random links at each vertex, with five weights. Elimination fills in."""
    rng = np.random.default_rng(seed)
    edges = _distinct(rng.integers(vertices, size=(12 * vertices, 2)))
    return edges, 1 + rng.integers(5, size=len(edges))


def heavy_rungs(vertices: int, seed: int) -> tuple[Array, Array]:
    """Two light rings, joined at every vertex by a rung that outweighs a ring."""
    rings = np.arange(vertices // 2 * 2).reshape(2, -1)
    edges = np.vstack([np.column_stack([rings.ravel(), np.roll(rings, 1, 1).ravel()]), rings.T])
    weights = 1 + np.random.default_rng(seed).random(len(edges))
    return edges, np.where(np.arange(len(edges)) < rings.size, weights, vertices * weights)


def flights(vertices: int, seed: int) -> tuple[Array, Array]:
    """A street grid, and for every hundred vertices a straight link between two random ones."""
    rng, side = np.random.default_rng(seed), round(vertices**0.5)
    streets = lb.Mesh(None, shapes.grid_quads(np.arange(side**2).reshape(side, side))).edges
    edges = _distinct(np.vstack([streets, rng.integers(side**2, size=(vertices // 100, 2))]))
    x, y = np.divmod(np.arange(side**2), side) + 0.6 * rng.random((2, side**2))
    return edges, np.hypot(*(np.diff(axis[edges])[:, 0] for axis in (x, y)))


def scale_free(vertices: int, seed: int) -> tuple[Array, None]:
    """Each new vertex links to three old ones, and prefers those with many links."""
    import networkx as nx

    return np.array(nx.barabasi_albert_graph(vertices, 3, seed).edges), None


def tanner(vertices: int, seed: int) -> tuple[Array, None]:
    """The bits and checks of a random code: three checks for each bit, and six bits for each check."""
    bits = vertices // 3 * 2
    checks = np.random.default_rng(seed).permutation(np.arange(bits, bits + bits // 2).repeat(6))
    return _distinct(np.column_stack([np.arange(bits).repeat(3), checks])), None


def rock(side: int, seed: int) -> Array:
    """A cube of voxels, of which half are solid."""
    from scipy.ndimage import gaussian_filter

    return gaussian_filter(np.random.default_rng(seed).standard_normal((side, side, side)), 2.5) > 0


def porous(vertices: int, seed: int) -> tuple[None, Array]:
    """All the squares of a rock's voxels, so that the roots form sheets."""
    return None, lb.Mesh.from_image(rock(round((1.5 * vertices) ** (1 / 3)), seed)).faces


# The usual number of vertices.
MESHES = {
    torus: 300_000,
    gyroid: 200_000,
    random_weights: 100_000,
    porous: 1_000_000,
    washer: 32_000,
    periodic_cubes: 64_000,
    holes_wide_weights: 10_000,
    holes_half_zeros: 10_000,
}
GRAPHS = {
    delaunay: 300_000,
    circulant: 32_000,
    half_turn: 12_800,
    cubic: 50_000,
    complete: 600,
    heavy_tails: 12_000,
    heavy_rungs: 8_000,
    dense_random: 10_000,
    tanner: 100_000,
    flights: 100_000,
    scale_free: 100_000,
}
