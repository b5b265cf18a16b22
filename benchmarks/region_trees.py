"""Time each phase of the paper's cycle-basis methods on jittered tori, and print Markdown tables.

Times are CPU seconds on one thread. Each row runs in a process of its own, after a small run that loads the
kernels, and its memory is that process's peak. With --products, time the GF(2) multiplications instead.
"""

import argparse
import math
import resource
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple
from unittest.mock import patch

import inputs
import numpy as np
from measuring import in_fresh_process

import loopbasis as lb
from loopbasis.kernels import gf2
from loopbasis.paper.cycles import basis
from loopbasis.paper.cycles.regions import region_trees_of
from loopbasis.paper.cycles.selection import Selector
from loopbasis.paper.support import select_basis

PHASES = "candidates", "trees", "selection", "support vectors"


class Row(NamedTuple):
    vertices: int
    cycles: int  # the candidates
    seconds: dict[str, float]  # per phase, and in "total"
    megabytes: float
    weight: float


def measure(method: str, size: int) -> Row:
    lb.minimum_cycle_basis(lb.Mesh(*inputs.jittered_torus(400)), method=method)
    gf2.strassen(*(random_matrix(512) for _ in range(2)))
    vertices, faces = inputs.jittered_torus(size)
    seconds = dict.fromkeys([*PHASES, "total"], 0.0)
    results: dict[str, Any] = {}

    def timed(phase: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def run(*arguments: Any) -> Any:
            start = time.process_time()
            results[phase] = function(*arguments)
            seconds[phase] += time.process_time() - start
            return results[phase]

        return run

    with (
        patch.dict(basis.FINDERS, {method: timed("candidates", basis.FINDERS[method])}),
        patch.object(basis, "region_trees_of", timed("trees", region_trees_of)),
        patch.object(Selector, "lightest_odd", timed("selection", Selector.lightest_odd)),
        patch.object(basis, "select_basis", timed("support vectors", select_basis)),
    ):
        timed("total", partial(lb.minimum_cycle_basis, method=method, threads=1))(lb.Mesh(vertices, faces))
    seconds["support vectors"] -= seconds["selection"]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    cycles = len(results["candidates"].sizes)
    return Row(len(vertices), cycles, seconds, peak / 1e6, results["total"].total_weight)


def print_methods(sizes: list[int]) -> None:
    print(f"| Method | Vertices | Cycles | {' | '.join(map(str.capitalize, PHASES))} | Total | Ratio | MB |")
    print("|---" + "|--:" * (len(PHASES) + 5) + "|")
    rows: dict[str, list[Row]] = {method: [] for method in basis.FINDERS}
    for method, done in rows.items():
        for size in sizes:
            row = in_fresh_process(measure, method, size)
            times = " | ".join(f"{value:.2f}" for value in row.seconds.values())
            ratio = f"{row.seconds['total'] / done[-1].seconds['total']:.1f}" if done else ""
            cells = (
                f"`{method}` | {row.vertices:,} | {row.cycles:,} | {times} | {ratio} | {row.megabytes:,.0f}"
            )
            print(f"| {cells} |", flush=True)
            done.append(row)
    if not all(math.isclose(one.weight, other.weight) for one, other in zip(*rows.values(), strict=True)):
        sys.exit("the methods' bases differ in weight")
    for method, done in rows.items() if len(sizes) > 1 else ():
        x, y = np.log([(row.vertices, row.seconds["candidates"]) for row in done]).T
        print(f"\n`{method}` finds its candidates in time n^{np.polyfit(x, y, 1)[0]:.2f}.")


def random_matrix(side: int) -> gf2.Matrix:
    return np.random.default_rng(side).integers(0, 2**64, (side, side // 64), np.uint64)


def print_products(sizes: list[int]) -> None:
    """Dense square matrices. A split pays from the side at which the second time is below the first."""
    print("| Side | Four Russians | One Strassen split | Ratio |\n|--:|--:|--:|--:|")
    for side in sizes:
        matrix, best = random_matrix(side), [math.inf, math.inf]
        with patch.object(gf2, "STRASSEN_SIZE", side):
            for _ in range(5):
                for which, multiply in enumerate([gf2.four_russians, gf2.strassen]):
                    start = time.process_time()
                    multiply(matrix, matrix)
                    best[which] = min(best[which], time.process_time() - start)
        print(f"| {side:,} | {best[0]:.3f} | {best[1]:.3f} | {best[1] / best[0]:.2f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, help="vertices, or with --products the matrices' sides")
    parser.add_argument("--products", action="store_true")
    options = parser.parse_args()
    if options.products:
        print_products(options.sizes or [4096, 8192, 12288, 16384])
    else:
        print_methods(options.sizes or [1000, 2000, 4000, 8000, 16000])


if __name__ == "__main__":
    main()
