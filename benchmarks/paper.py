"""The paper's methods, in the processor's seconds on one thread. Their weights must be the search's."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
from inputs import jittered_torus
from measuring import cpu_time, dijkstra_time
from tables import header, row

import loopbasis as lb
from loopbasis import shapes
from loopbasis.arrays import Array
from loopbasis.kernels import gf2


def slab(genus: int) -> tuple[Array, Array]:
    """A jittered slab of 33 by 33 cells with up to 16 holes. Its size hardly depends on their number."""
    solid, rng = np.ones((33, 33, 2), np.bool_), np.random.default_rng(0)
    for cell in rng.permutation(16)[:genus]:
        row, column = 3 + 8 * (cell // 4), 3 + 8 * (cell % 4)
        solid[row : row + 3, column : column + 3] = False
    vertices, quads = shapes.voxel_surface(solid)
    return vertices + rng.uniform(-0.3, 0.3, vertices.shape), shapes.triangulated(quads)


def table(_: list[Path]) -> Iterator[str]:
    tori = {size: ("Torus", jittered_torus(size)) for size in (2_000, 8_000, 10_000, 40_000, 160_000)}
    ties = "Torus, unit weights", (None, tori[10_000][1][1])
    inputs = {
        "mssp": [
            *(tori[size] for size in (10_000, 40_000, 160_000)),
            *((f"Genus {g}", slab(g)) for g in (4, 16)),
            ties,
        ],
        "mssp-lexicographic": [ties],
        "region-trees": [tori[2_000], tori[8_000]],
        "separators": [tori[2_000], tori[8_000]],
    }
    yield from header("Method", "Input", "Vertices", "Seconds", "In D", left=2)
    for method, cases in inputs.items():
        solve = lb.minimum_homology_basis if method.startswith("mssp") else lb.minimum_cycle_basis
        solve(jittered_torus(400), method=method)  # loads the kernels
        for name, arrays in cases:
            seconds, basis = cpu_time(partial(solve, mesh := lb.Mesh(*arrays), method=method, threads=1))
            np.testing.assert_allclose(basis.weights, solve(mesh).weights, rtol=1e-9)
            vertices, unit = dijkstra_time(mesh)
            yield row(f"`{method}`", name, vertices, seconds, seconds / unit)


def products(_: list[Path]) -> Iterator[str]:
    """Dense square matrices over GF(2)."""
    sides, ratios = (4_096, 8_192, 12_288, 16_384), []
    for side in sides:
        matrix = np.random.default_rng(side).integers(0, 2**64, (side, side // 64), np.uint64)
        with patch.object(gf2, "STRASSEN_SIZE", side):
            plain, split = (
                cpu_time(partial(f, matrix, matrix), 3)[0] for f in (gf2.four_russians, gf2.strassen)
            )
        ratios.append(f"{split / plain:.2f}")
    yield from header("Side", *(f"{side:,}" for side in sides))
    yield row("One Strassen split, over the Four Russians", *ratios)
