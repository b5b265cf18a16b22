"""CPU seconds from a Stim model to its distance, beside Stim's own search."""

import math
import time
from collections.abc import Callable
from typing import TypeVar

import measuring  # noqa: F401, as it turns the compiled kernels on
import stim

import loopbasis as lb

_R = TypeVar("_R")
DISTANCES = 5, 11, 21, 25
NOISE = "after_clifford_depolarization", "before_measure_flip_probability", "after_reset_flip_probability"


def least_cpu(task: Callable[[], _R]) -> tuple[float, _R]:
    least = math.inf
    for _ in range(5):
        start = time.process_time()
        result = task()
        least = min(least, time.process_time() - start)
    return least, result


def row(distance: int) -> str:
    noise = dict.fromkeys(NOISE, 0.001)
    circuit = stim.Circuit.generated(
        "surface_code:rotated_memory_x", distance=distance, rounds=distance, **noise
    )
    model = circuit.detector_error_model(decompose_errors=True)
    reading, graph = least_cpu(lambda: lb.read(model))
    theirs, errors = least_cpu(model.shortest_graphlike_error)
    ours, loop = least_cpu(lambda: lb.systole(graph))
    if loop is None or loop.weight != len(errors):
        raise SystemExit(f"Stim finds the distance {len(errors)}, but `systole` gives {loop}")
    times = " | ".join(f"{1e3 * seconds:.1f}" for seconds in (theirs, reading, ours))
    return f"| {distance} | {len(graph.edges):,} | {times} | {(reading + ours) / theirs:.1f} |"


def main() -> None:
    print("| Distance | Edges | Stim's search, ms | `read`, ms | `systole`, ms | Both, over Stim's |")
    print("|--:" * 6 + "|")
    for distance in DISTANCES:
        print(row(distance), flush=True)


if __name__ == "__main__":
    main()
