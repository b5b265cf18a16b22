"""The sample files that the guides use. All are generated, and the towns are invented."""

import io
from pathlib import Path

import networkx as nx
import numpy as np
import stim
from scipy.spatial import Delaunay
from skimage.measure import marching_cubes

import loopbasis as lb

FOLDER = Path(__file__).parents[1] / "samples"

TOWNS = {
    **{"Ash": (0, 9), "Brill": (13, 19), "Corby": (30, 20), "Dale": (42, 9)},
    **{"Ely": (29, -2), "Ford": (11, -3), "Glen": (20, 8), "Holt": (53, 19)},
}
ROADS = [
    *(("Ash", "Brill", 16), ("Brill", "Corby", 17), ("Corby", "Dale", 16), ("Dale", "Ely", 17)),
    *(("Ely", "Ford", 18), ("Ford", "Ash", 16), ("Brill", "Glen", 13), ("Glen", "Ford", 14)),
    *(("Glen", "Ely", 13), ("Dale", "Holt", 15)),
]
MOLECULES = {
    "caffeine": "Cn1cnc2c1c(=O)n(C)c(=O)n2C",
    "cubane": "C12C3C4C1C5C2C3C45",
    "paracyclophane": "C1Cc2ccc(cc2)CCc2ccc1cc2",
    "ethanol": "CCO",
}


def grid(low, high, step):
    """Points in a box, with the coordinates along the last axis."""
    axes = [np.arange(a, b + step, step) for a, b in zip(low, high, strict=True)]
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)


def rod(points, start, end, radius):
    """The signed distance to a rod with round ends: negative inside."""
    along, offset = np.subtract(end, start), points - start
    share = np.clip(offset @ along / (along @ along), 0, 1)
    return np.linalg.norm(offset - share[..., None] * along, axis=-1) - radius


def blended(fields, width):
    """The union of solids, with its creases rounded."""
    return -width * np.logaddexp.reduce(-np.array(fields) / width)


def surface_of(field, points):
    """The triangles, wound outwards, on which a field is zero."""
    step = points[1, 0, 0, 0] - points[0, 0, 0, 0]
    field = np.where(abs(field) < step / 25, np.copysign(step / 25, field), field)  # no tiny triangles
    vertices, faces = marching_cubes(field, 0, spacing=3 * (step,))[:2]
    return lb.Mesh((vertices + points[0, 0, 0]).round(3), faces)


def mug(step=3.6, noise=True):
    """A mug in millimetres. As a scan, it has three pinholes in its wall and a thin bridge in its handle."""
    points = grid((-46.3, -46.1, -7.2), (78, 46, 86), step)
    x, y, z = np.moveaxis(points, -1, 0)
    out = np.hypot(x, y) - 34
    wall, bottom = np.hypot(out, z - z.clip(2, 74)) - 4, np.hypot(out.clip(0), z - 2) - 4
    handle = np.maximum(np.hypot(np.hypot(x - 41, z - 39) - 23, y) - 6.5, -out)
    field = blended([wall, bottom, handle], 0.8)
    if noise:
        field = np.minimum(field, rod(points, (36, 0.7, 43.2), (63, 0.7, 43.2), 1.5))
        for column, height, radius in (7, 17, 2.3), (11, 8, 3.2), (15, 14, 2.6):
            place = points[column, 0, height]
            field = np.maximum(field, -rod(points, place, place * (1, 0, 1), radius))
    return surface_of(field, points)


def animal(step=0.125):
    """A closed surface with no handle, but with four legs, a neck and a tail."""
    points = grid((-2.2, -0.9, -0.3), (2.3, 0.9, 3.4), step)
    parts = [((-0.8, 0, 1.65), (0.8, 0, 1.65), 0.48), ((0.9, 0, 1.8), (1.35, 0, 2.8), 0.2)]
    parts += [((1.35, 0, 2.85), (1.8, 0, 2.7), 0.2), ((-1.1, 0, 1.8), (-1.8, 0, 1.4), 0.12)]
    parts += [((x, y, 1.5), (1.1 * x + y / 2, 1.4 * y, 0.05), 0.15) for x in (-0.8, 0.8) for y in (-0.3, 0.3)]
    return surface_of(blended([rod(points, *part) for part in parts], 0.06), points)


def transformer():
    """A block of cubes, each 1 for the iron core with its two windows, 2 for the coil, or 3 for air."""
    cells = np.full((13, 7, 9), 3)
    cells[4:9, 1:6, 4] = 2
    cells[5:8, 2:5, 4] = 3
    cells[1:12, 3, [1, 7]] = cells[[1, 6, 11], 3, 1:8] = 1
    return cells


def gmsh_text(cells, names):
    """Cubes of side 10 in Gmsh's format 2.2, with a physical group for each name."""
    numbers = np.arange(np.prod(np.add(cells.shape, 1))).reshape(np.add(cells.shape, 1)) + 1
    corners = [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
    sections = {
        "PhysicalNames": [(3, number, f'"{name}"') for number, name in enumerate(names, 1)],
        "Nodes": [(number, *np.multiply(place, 10)) for place, number in np.ndenumerate(numbers)],
        "Elements": [
            (index, 5, 2, part, part, *numbers[tuple(np.add(place, corners).T)])
            for index, (place, part) in enumerate(np.ndenumerate(cells), 1)
        ],
    }
    lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat"]
    for name, rows in sections.items():
        lines += [f"${name}", str(len(rows)), *(" ".join(map(str, row)) for row in rows), f"$End{name}"]
    return "\n".join(lines) + "\n"


def streets(count=70):
    """A town's streets as a GraphML file, with two opposite arcs for each."""
    random = np.random.default_rng(3)
    places = (np.indices((10, count // 10)).reshape(2, -1).T + random.uniform(-0.3, 0.3, (count, 2))) * 100
    town = nx.DiGraph()
    town.add_nodes_from((node, {"x": round(x), "y": round(y)}) for node, (x, y) in enumerate(places))
    pairs = np.unique(np.sort(Delaunay(places).simplices[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), axis=0)
    for u, v in pairs.tolist():
        length = round(float(np.linalg.norm(places[u] - places[v])))
        if length < 130 and random.random() < 0.85:
            town.add_edges_from([(u, v), (v, u)], length=length)
    nx.write_graphml(town, file := io.BytesIO())
    return file.getvalue().decode()


def write_samples():
    circuit = stim.Circuit.generated(
        "surface_code:rotated_memory_x", distance=5, rounds=5, after_clifford_depolarization=0.001
    )
    texts = {
        "roads.csv": "from,to,km\n" + "".join(f"{u},{v},{km}\n" for u, v, km in ROADS),
        "streets.graphml": streets(),
        "library.smi": "".join(f"{smiles} {name}\n" for name, smiles in MOLECULES.items()),
        "silicon.xyz": '2\nLattice="0 2.715 2.715 2.715 0 2.715 2.715 2.715 0" pbc="T T T"\n'
        "Si 0 0 0\nSi 1.3575 1.3575 1.3575\n",
        "cubane.smi": f"{MOLECULES['cubane']} cubane\n",
        "memory.stim": f"{circuit}\n",
        "transformer.msh": gmsh_text(transformer(), ["core", "coil", "air"]),
    }
    for name, text in texts.items():
        (FOLDER / name).write_text(text, encoding="utf-8", newline="\n")
    lb.write(FOLDER / "scan.ply", mug())
    lb.write(FOLDER / "animal.ply", animal())
