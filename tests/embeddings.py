"""Seeded random surfaces, and plain answers about them. `rng` is a `random.Random`."""

import heapq
import os
import random
from fractions import Fraction

from reference import chain_of
from samples import random_surface, random_weights

import loopbasis as lb

SCALE = float(os.environ.get("LOOPBASIS_TEST_SCALE", 1))


def seeded(count, name):
    for case in range(max(1, round(count * SCALE))):
        print("case", case)
        yield random.Random(f"{name} {case}")


def random_rotations(rng, most_vertices, most_edges, orientable=None):
    """A rotation system and its twists. Edges drawn inside a face keep the genus low; the rest raise it."""
    rotations, twisted = [[]], []
    wild, twist = rng.choice([0, 0.05, 0.2, 1]), 0 if orientable else rng.choice([0, 0.5])
    if orientable is False:
        rotations, twisted, twist = [[0, 0]], [1], 0.5
    vertices, edges = rng.randint(1, most_vertices), rng.randint(1, most_edges)
    while len(twisted) < edges:
        u = rng.randrange(len(rotations))
        at, flip = rng.randint(0, len(rotations[u])), 0
        if rng.random() < vertices / edges and len(rotations) < vertices:  # split a vertex
            turned = rotations[u][at:] + rotations[u][:at]
            at = rng.randint(0, len(turned))
            rotations[u], v, to = turned[:at], len(rotations), 0
            rotations.append(turned[at:])
        elif rng.random() < wild or not rotations[u]:
            v = rng.randrange(len(rotations))
            to, flip = rng.randint(0, len(rotations[v])), int(rng.random() < twist)
        else:
            v, to, flip = rng.choice(corners_around(rotations, twisted, u, at % len(rotations[u])))
        for vertex, place in sorted([(u, at), (v, to)], reverse=True):
            rotations[vertex].insert(place, len(twisted))
        twisted.append(flip)
    return rotations, twisted


def corners_around(rotations, twisted, vertex, place):
    """Walk a face from the corner before a place in a rotation: (vertex, place, turning backwards)."""
    places = {}
    for v, rotation in enumerate(rotations):
        for at, edge in enumerate(rotation):
            places.setdefault(edge, []).append((v, at))
    corners = [(vertex, place, 0)]
    while True:
        v, at, backwards = corners[-1]
        at = (at - backwards) % len(rotations[v])
        edge = rotations[v][at]
        [(v, at)] = [end for end in places[edge] if end != (v, at)]
        backwards ^= twisted[edge]
        corner = v, (at + 1 - backwards) % len(rotations[v]), backwards
        if corner == corners[0]:
            return corners
        corners.append(corner)


def plain_faces(rotations, twisted):
    """Each face's sorted edges, traced without the package."""
    faces, seen = [], set()
    for v, rotation in enumerate(rotations):
        for at in range(len(rotation)):
            if (v, at) not in seen:
                corners = corners_around(rotations, twisted, v, at)
                seen.update(corner[:2] for corner in corners)
                faces.append(sorted(rotations[u][place - back] for u, place, back in corners))
    return sorted(faces)


def random_embedding(rng, most_vertices, most_edges, orientable=None, pieces=(1, 1, 1, 2, 3)):
    """Any surface: one-sided or not, with boundaries, self-loops, parallel edges, ties and zeros."""
    rotations, twisted = [], []
    for _ in range(rng.choice(pieces)):
        more, twists = random_rotations(rng, most_vertices, most_edges, orientable)
        rotations += [[edge + len(twisted) for edge in rotation] for rotation in more]
        twisted += twists
    for v in range(len(rotations)):  # turning a vertex over changes nothing
        if rng.random() < 0.3:
            rotations[v].reverse()
            for edge in rotations[v]:
                twisted[edge] ^= 1
    order = rng.sample(range(len(twisted)), len(twisted))
    rotations = [[order[edge] for edge in rotation] for rotation in rng.sample(rotations, len(rotations))]
    twisted = [twist for _, twist in sorted(zip(order, twisted, strict=True))]
    faces = len(lb.Surface(rotations, twisted=twisted).faces)
    boundaries = rng.sample(range(faces), min(faces, rng.choice([0, 0, 1, 2, 5])))
    return lb.Surface(rotations, random_weights(rng, len(twisted)), twisted=twisted, boundaries=boundaries)


def random_manifold(rng, most_rows):
    """A mesh that is a surface, but for holes that touch."""
    while True:
        mesh = random_surface(rng, most_rows)
        try:
            return mesh, lb.Surface.from_mesh(mesh)
        except lb.InputError:
            continue


def face_boundaries(surface):
    holes = set(surface.boundaries.tolist())
    return [chain_of(edges.tolist()) for face, edges in enumerate(surface.face_edges) if face not in holes]


def dijkstra(edges, weights, source):
    """Per vertex that is reached, its exact distance and its path as a chain."""
    neighbours = {}
    for edge, (u, v) in enumerate(edges):
        weight = weights[edge] if isinstance(weights[edge], int) else Fraction(weights[edge])
        neighbours.setdefault(u, []).append((v, edge, weight))
        neighbours.setdefault(v, []).append((u, edge, weight))
    found, queue = {}, [(0, 0, source)]
    while queue:
        distance, chain, u = heapq.heappop(queue)
        if u not in found:
            found[u] = distance, chain
            for v, edge, weight in neighbours[u]:
                if v not in found:
                    heapq.heappush(queue, (distance + weight, chain | 1 << edge, v))
    return found


def edges_in(chain):
    return [edge for edge in range(chain.bit_length()) if chain >> edge & 1]
