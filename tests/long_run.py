"""Seeded random and planted cases against the reference, along every path through the engine.

    python tests/long_run.py CASES [FIRST_INPUT]

A case is one input, one setting of the engine's thresholds and one question. Each input serves a few cases.
This prints the counts, and in how many cases each rule fired. It fails if a case does, or a rule never fired.
"""

import dataclasses
import math
import random
import signal
import sys
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction

import numpy as np
from checks import assert_valid, assert_weights, boundaries_of
from conftest import STRATEGIES
from reference import Span, horton
from samples import WEIGHT_KINDS, random_complex, random_graph, random_surface

import loopbasis as lb
from loopbasis import shapes
from loopbasis.api import hand_over
from loopbasis.model.skeleton import weighted
from loopbasis.search import budget, engine, filtering, landmarks, pivots
from loopbasis.search.annotation import missing_cycles
from loopbasis.search.branch import many_vectors
from loopbasis.search.branch.one_vector import BranchAndBound
from loopbasis.search.prepare import merge_zeros, shrink, start
from loopbasis.search.sweep import balls, plan_rounds, roots, run_round

CASES_PER_INPUT = 5
INPUTS_PER_TASK = 100
SECONDS_PER_CASE = 300  # only an endless loop takes this long, even if kernels have to be compiled
THRESHOLDS = {
    "slow_passes": [0, 8, 40],
    "stuck_passes": [8, 120, 3000],
    "pivot_passes": [0, 1, 2, 4, 8, 30],
    "pivot_rounds": [0.5, 4, 1e9],
    "pilot_roots": [1, 2, 5],
    "surplus": [0.2, 2],
    "tied_surplus": [0, 0.3, 2],
    "spared_share": [0.75, 1],
    "zero_share": [0, 0.1, math.inf],
    "threaded_edges": [0, 2000, 2000, 2000],
}
ALLOWANCES, BEAT = hand_over.allowances, many_vectors.Batches.beat

fired: set[str] = set()


def always(*_):
    return True


def shadows_saved_steps(got, graph, shared, some, bound, _, space):
    done, _, steps, _ = got
    if bound >= shared.shadows_below or done < 2 or steps % 4:  # a sample, as it searches again
        return False
    space = balls.new_ball_space(graph, space.tree.frontier.buckets, len(space.found.weight))
    plain = balls.search_balls(graph, shared._replace(shadows_below=0.0), some[:done], bound, 2**62, space)
    return plain[0] == done and plain[2] > steps


def stopped_among_ties(got, rounds, shared, some, bound, floor, *_):
    return got.beyond <= floor and got.candidates != rounds.most_candidates


def lowered_past_ties(got, rounds, shared, some, bound, floor, *_):
    return floor < got.beyond == bound and got.candidates < rounds.most_candidates


# For each rule: a function, and whether its result and arguments show that the rule fired.
RULES = {
    "one round for a small graph": (engine, "small_basis", lambda got, *_: got is not None),
    "coforest": (start, "coforest_supports", lambda got, *_: got is not None),
    "mesh started as a graph": (start, "coforest_supports", lambda got, *_: got is None),
    "given signatures": (engine, "start_of_signatures", always),
    "chains contracted": (shrink, "contracted", always),
    "zeros merged": (shrink, "merged", always),
    "detours": (shrink, "detour_cycles", lambda got, *_: len(got.items)),
    "lightest through edges": (start, "lightest_cycles", lambda got, *_: got and len(got.weights)),
    "pivots": (pivots.Pivots, "run", lambda got, *_: len(got.items)),
    "landmarks": (landmarks, "_try_edges", lambda got, *_: got[1]),
    "solid cut at its necks": (start, "deepest_first", lambda got, *_: (np.diff(got) < 0).any()),
    "bound cut as far cheaper": (plan_rounds.Sweep, "_far_cheaper", lambda to, _, plan: to < plan.bound),
    "pivots admitted": (missing_cycles, "admit_pivots", always),
    "cycle basis filtered": (filtering, "has_many_detours", lambda got, *_: got),
    "hashed keys": (missing_cycles, "random_words", always),
    "ties reordered": (missing_cycles, "_long_ties", lambda got, *_: got),
    "bits packed": (missing_cycles, "new_packed", always),
    "vectors discarded": (missing_cycles.Annotation, "discard", always),
    "hubs first": (roots, "_hubs", lambda got, *_: len(got)),
    "roots along guides": (roots, "gauge_along", always),
    "scattered turns": (plan_rounds, "turns_of", lambda _, graph, some, scattered: scattered),
    "sampled round": (run_round.Rounds, "search_all", always),
    "bound cut by the sample": (plan_rounds.Sweep, "_enough", lambda to, _, plan, fixed: to < plan.bound),
    "bound cut in a round": (run_round, "_lightest", lambda got, _, most: len(got.weight) == most),
    "round of ties stopped early": (run_round.Rounds, "search_all", stopped_among_ties),
    "bound lowered past ties": (run_round.Rounds, "search_all", lowered_past_ties),
    "bound cut to a whole sample": (plan_rounds.Sweep, "_ceiling", lambda to, _, plan: to < plan.bound),
    "shadows, in a sample": (run_round, "search_balls", shadows_saved_steps),
    "clusters": (run_round, "clustered", lambda got, *_: np.diff(got.roots.start).max() > 2),
    "vector put off": (BranchAndBound, "begin", lambda got, *_: got.crooked),
    "guess from a probe": (BranchAndBound, "_probe", always),
    "guess as first bound": (BranchAndBound, "begin", lambda _, search, support, aim: aim.guess),
    "stopped at the floor": (
        BranchAndBound,
        "begin",
        lambda got, _, __, aim: got.bound == 0 and aim.floor > 1e-9,
    ),
    "parts resumed": (BranchAndBound, "resume", always),
    "straightened": (many_vectors, "straightened", always),
    "cut short and run again": (budget.Budget, "renew", lambda got, _: got),
    "handed over": (budget.Budget, "renew", lambda got, _: not got),
}


def watch(rule, owner, name, happened):
    function = getattr(owner, name)

    def watched(*arguments):
        result = function(*arguments)
        if rule not in fired and happened(result, *arguments):
            fired.add(rule)
        return result

    setattr(owner, name, watched)


def prepare_process():
    signal.signal(signal.SIGALRM, give_up)
    for rule, where in RULES.items():
        watch(rule, *where)


def any_weights(rng, count):
    top = (2**53 - 1) // max(count, 1)
    edgy = [
        lambda rng: top - rng.randint(0, 3),
        lambda rng: rng.choice([0, 1, 2, top - 1, top]),
        lambda rng: rng.choice([0.1, 0.2, 0.3, 0.1 + 0.2, 0.7]),
        lambda rng: 1 + rng.randint(0, 3) * 1e-7,
        lambda rng: rng.choice([0, 10 ** rng.uniform(-10, 10)]),
        lambda rng: rng.choice([0, 1e-300, 2e-300, 3e-300]),
        lambda rng: rng.choice([1, 2, 3, 400_000]),
        lambda rng: rng.uniform(1, 2),
    ]
    draw = rng.choice([*WEIGHT_KINDS.values(), *edgy])
    return [draw(rng) for _ in range(count)]


def any_graph(rng):
    """Small, or with a rank around 64, or with a hub."""
    kind = rng.random()
    if kind < 0.05:
        count = rng.randint(6, 24)
        edges = [(rng.randrange(count), rng.randrange(count)) for _ in range(count + rng.randint(60, 72))]
    elif kind < 0.12:
        count = rng.randint(12, 24)
        edges = [(v, end) for v in range(count) for end in ((v + 1) % count, count) if rng.random() < 0.95]
    elif kind < 0.22:
        edges = random_surface(rng, 4).edges.tolist()
    else:
        edges = random_graph(rng, *rng.choice([(6, 10), (12, 24), (24, 40)])).edges.tolist()
    return lb.Graph(edges, any_weights(rng, len(edges)))


def with_signatures(rng, graph):
    """The graph with random columns, and the cycles whose signature is zero."""
    count, width, share = len(graph.edges), rng.choice([1, 2, 3, 8, 63, 64, 65, 70]), rng.choice([0.05, 0.3])
    bits = np.random.default_rng(rng.getrandbits(32)).random((count, width)) < share
    words = [int.from_bytes(np.packbits(row).tobytes()) for row in bits]
    rows = [(1 << u ^ 1 << v) << 72 | word for (u, v), word in zip(graph.edges.tolist(), words, strict=True)]
    span = Span(row << count | 1 << edge for edge, row in enumerate(rows))
    nothing = [chain for length, chain in span.pivots.items() if length <= count]
    return lb.Graph(graph.edges, graph.weights, signatures=bits), nothing


def any_mesh(rng):
    """A surface or a complex, or two side by side."""
    faces = []
    for _ in range(rng.choice([1, 1, 1, 2])):
        small = rng.random() < 0.95
        piece = random_complex(rng, *((10, 12) if small else (24, 80)))
        piece = random_surface(rng, 5 if small else 8) if rng.random() < 0.6 else piece
        first = 1 + max(map(max, faces), default=-1)
        faces += [(face + first).tolist() for face in piece.faces]
    mesh = lb.Mesh(None, faces)
    return weighted(mesh, any_weights(rng, len(mesh.edges)))


def planted(rng):
    """A torus in which a row and a column together weigh less than any other edge."""
    rows, columns = rng.randint(6, 14), rng.randint(6, 14)
    mesh = lb.Mesh(None, shapes.triangulated(shapes.torus_quads(rows, columns)))
    row, column = np.divmod(mesh.edges, columns)
    loops = [(row == rng.randrange(rows)).all(axis=1), (column == rng.randrange(columns)).all(axis=1)]
    weights = np.array([rng.randint(100, 200) for _ in mesh.edges])
    for edges in loops:
        weights[edges] = [rng.randint(0, 3) for _ in range(edges.sum())]
    return weighted(mesh, weights), sorted(weights[edges].sum() for edges in loops)


def any_input(rng):
    """An input, the chains that count as nothing in it, and the weights of its minimum basis."""
    kind = rng.random()
    if kind < 0.04:
        mesh, expected = planted(rng)
        return mesh, boundaries_of(mesh), expected
    if kind < 0.45:
        source = any_mesh(rng)
        nothing = boundaries_of(source)
    else:
        source, nothing = with_signatures(rng, any_graph(rng)) if kind < 0.6 else (any_graph(rng), [])
    ratios = [weight.as_integer_ratio() for weight in source.weights.tolist()]
    scale = max((below for _, below in ratios), default=1)  # integers are quicker than fractions
    found = horton(source.edges.tolist(), [above * scale // below for above, below in ratios], nothing)
    return source, nothing, [Fraction(weight, scale) for weight in found]


def choose_path(rng):
    """Set a strategy, or a mix of their thresholds, and perhaps an allowance that ends early."""
    name = rng.choice(list(STRATEGIES)) if rng.random() < 0.6 else "mixed"
    tuning = STRATEGIES.get(name) or rng.choice(list(STRATEGIES.values()))
    if name == "mixed":
        donors = rng.sample(list(STRATEGIES.values()), 3)
        drawn = {field: getattr(rng.choice(donors), field.name) for field in dataclasses.fields(tuning)}
        changes = {field.name: value for field, value in drawn.items() if value != field.default}
        changes |= {field: rng.choice(values) for field, values in THRESHOLDS.items()}
        tuning = dataclasses.replace(tuning, **changes)
    engine.TUNING, coin = tuning, random.Random(rng.random())
    in_turn = name.startswith("both in turn") or (name == "mixed" and rng.random() < 0.5)
    many_vectors.Batches.beat = (lambda *_: coin.random() < 0.5) if in_turn else BEAT
    merge_zeros.SHORT_PATH = rng.choice([1, 2, 24])
    first, kind = 10 ** rng.uniform(1, 5.5), rng.random()

    def allowances(data):
        *_, last = ALLOWANCES(data)
        return [first, 2 * first, 5 * first] + [math.inf] * (last == math.inf or kind > 0.05)

    hand_over.allowances = allowances if kind < 0.25 else ALLOWANCES
    return name


def ask(rng, source, nothing, expected):
    """Put one question, check the answer, and say which it was."""
    homology = isinstance(source, lb.Mesh) or source.signatures is not None
    solve = lb.minimum_homology_basis if homology else lb.minimum_cycle_basis
    threads, kind, floats = rng.choice([1, 2]), rng.random(), source.weights.dtype.kind == "f"
    if kind < 0.15 and expected:
        weight = lb.systole(source, threads=threads).weight
        assert math.isclose(weight, expected[0], rel_tol=1e-9) if floats else weight == expected[0]
        return "systole"
    if kind < 0.35 and expected:
        limit = rng.choice(expected)
        limit = float(limit) * (1 + 1e-8) if floats else max(int(limit) - rng.randint(0, 1), 0)
        basis = solve(source, threads=threads, max_weight=limit)
        expected = [weight for weight in expected if weight <= limit]
    else:
        basis = solve(source, threads=threads)
    assert_valid(basis, nothing)
    assert_weights(basis, expected)
    return "max_weight" if basis.partial else "whole basis"


def give_up(*_):
    raise TimeoutError


def run_inputs(seeds):
    counts = Counter()
    for seed in seeds:
        rng = random.Random(seed)
        problem = any_input(rng)
        for _ in range(CASES_PER_INPUT):
            fired.clear()
            path = choose_path(rng)
            signal.alarm(SECONDS_PER_CASE)
            try:
                counts["question", ask(rng, *problem)] += 1
            except Exception:
                counts["failed", f"input {seed}, {path}"] += 1
                print(f"input {seed}, {path}, {engine.TUNING}\n{traceback.format_exc()}", flush=True)
            signal.alarm(0)
            counts.update([("path", path), *(("rule", rule) for rule in fired)])
    return counts


def main(cases, first=0):
    seeds = range(first, first + math.ceil(cases / CASES_PER_INPUT))
    tasks = [seeds[at : at + INPUTS_PER_TASK] for at in range(0, len(seeds), INPUTS_PER_TASK)]
    counts = Counter({("rule", rule): 0 for rule in RULES})
    with ProcessPoolExecutor(initializer=prepare_process) as pool:
        for part in pool.map(run_inputs, tasks):
            counts.update(part)
    for (kind, name), count in sorted(counts.items()):
        print(f"{count:9,}  {kind}: {name}")
    failed = sum(count for (kind, _), count in counts.items() if kind == "failed")
    print(f"{len(seeds) * CASES_PER_INPUT:,} cases on {len(seeds):,} inputs, of which {failed:,} failed")
    return bool(failed) or 0 in counts.values()


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
