"""Seeded random inputs, full of ties, zeros and awkward topology. `rng` is a `random.Random`."""

import loopbasis as lb
from loopbasis import shapes

WEIGHT_KINDS = {
    "unit": lambda rng: 1,
    "zero": lambda rng: 0,
    "ties": lambda rng: rng.randint(1, 3),
    "mostly zero": lambda rng: rng.choice([0, 0, 0, 1, 2]),
    "integers": lambda rng: rng.randint(0, 1000),
    "huge integers": lambda rng: 2**43 + rng.randint(0, 3),
    "floats": lambda rng: rng.random(),
    "tenths": lambda rng: rng.randint(0, 4) / 10,
    "all scales": lambda rng: 10 ** rng.uniform(-9, 12),
    "two scales": lambda rng: rng.choice([1e-9, 1e12]) * rng.randint(1, 3),
}


def random_weights(rng, count):
    draw = rng.choice(list(WEIGHT_KINDS.values()))
    return [draw(rng) for _ in range(count)]


def random_graph(rng, most_vertices, most_edges):
    """Any multigraph, or one whose edges join near numbers, so that it has long cycles."""
    count, reach = rng.randint(1, most_vertices), rng.choice([2, 4, most_vertices])
    tails = [rng.randrange(count) for _ in range(rng.randint(0, most_edges))]
    edges = [(u, (u + rng.randint(0, reach)) % count) for u in tails]
    return lb.Graph(edges, random_weights(rng, len(edges)))


def random_complex(rng, most_vertices, most_faces):
    """Polygons thrown together: non-manifold, repeated and degenerate."""
    count = rng.randint(1, most_vertices)
    sizes = [rng.choice([1, 2, 3, 3, 3, 4, 5]) for _ in range(rng.randint(0, most_faces))]
    return lb.Mesh(None, [[rng.randrange(count) for _ in range(size)] for size in sizes])


def random_surface(rng, most_rows):
    """A torus or Klein bottle, wound at random, with holes and with extra handles and cross-caps."""
    grid = rng.choice([shapes.torus_quads, shapes.klein_quads])
    quads = grid(rng.randint(3, most_rows), rng.randint(3, most_rows)).tolist()
    rng.shuffle(quads)
    for _ in range(rng.choice([0, 0, 1, 3])):
        one, other = quads.pop(), quads.pop()[:: rng.choice([1, -1])]
        quads[:0] = [[one[i - 1], one[i], other[i], other[i - 1]] for i in range(4)]
    del quads[len(quads) - rng.choice([0, 0, 1, 2, 6]) :]
    share = rng.choice([0, 0.5, 1])
    faces = [f for q in quads for f in ([q[:3], [q[0], *q[2:]]] if rng.random() < share else [q])]
    return lb.Mesh(None, [face[:: rng.choice([1, -1])] for face in faces])
