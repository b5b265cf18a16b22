"""Time whole commands, with an empty compile cache and afterwards, in units of NumPy's import."""

import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import inputs
from tables import figure, header, row

import loopbasis as lb
from loopbasis import shapes

LATER_RUNS = 9
SMALL_SCAN, LARGE_SCAN = "fertility.off", "botijo.obj"  # used if they are among the files


class Stopwatch:
    """Runs Python in a folder of its own, with bytecode kept as in an installed package."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._environment = {**os.environ, "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
        for name in "PYTHONDONTWRITEBYTECODE", "LOOPBASIS_KERNELS", "NUMBA_DISABLE_JIT":
            self._environment.pop(name, None)
        self._environment["PYTHONPATH"] = str(Path(lb.__file__).parents[1])

    def seconds(self, cache: str, *arguments: str) -> float:
        environment = {**self._environment, "NUMBA_CACHE_DIR": str(self._folder / cache)}
        start = time.perf_counter()
        command = [sys.executable, *arguments]
        subprocess.run(command, cwd=self._folder, env=environment, check=True, capture_output=True)
        return time.perf_counter() - start

    def in_units(self, cache: str, command: list[str], runs: int) -> list[float]:
        """Each run's time over N, which is measured between the runs."""
        units, times = [self.seconds(cache, "-c", "import numpy") for _ in range(2)], []
        for _ in range(runs):
            times.append(self.seconds(cache, "-m", "loopbasis", *command))
            units.append(self.seconds(cache, "-c", "import numpy"))
        return [each / statistics.median(units) for each in times]


def table(files: list[Path]) -> Iterator[str]:
    yield from header(
        "Command", "Input", "Empty cache", "Later runs", "The slowest of them", "After `compile`", left=2
    )
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        watch, commands = Stopwatch(folder), _commands(folder, files)
        watch.seconds("full", "-m", "loopbasis", "demo")  # for the bytecode of all that compiling imports
        (filling,) = watch.in_units("full", ["compile"], 1)
        for number, (words, shown, arguments) in enumerate(commands):
            command = [*words.split(), *arguments]
            _, *full = watch.in_units("full", command, 6)
            first, *later = watch.in_units(f"cache{number}", command, 1 + LATER_RUNS)
            times = first, statistics.median(later), max(later), statistics.median(full)
            yield row(f"`{words}`", shown, *(f"{figure(each)} N" for each in times))
        yield row("`compile`", "", f"{figure(filling)} N", "", "", "")
        yield ""
        yield f"N was {min(watch.seconds('full', '-c', 'import numpy') for _ in range(5)):.2f} s."


def _commands(folder: Path, files: list[Path]) -> list[tuple[str, str, list[str]]]:
    """Each one's words, what its input is, and its other arguments."""
    graphs = {"A molecule": inputs.molecule(), "100 edges": inputs.delaunay(37)}
    commands = []
    for shown, (ends, weights) in graphs.items():
        columns = [*zip(*ends, strict=True), *([] if weights is None else [weights])]
        path = folder / f"graph{len(commands)}.txt"
        path.write_text("".join(" ".join(map(str, line)) + "\n" for line in zip(*columns, strict=True)))
        commands.append(("cycles", shown, [path.name]))
    small, small_shown = _scan(folder, files, SMALL_SCAN, 3_000)
    large, large_shown = _scan(folder, files, LARGE_SCAN, 45_000)
    lb.minimum_homology_basis(small).save(folder / "loops.json")
    return [
        *commands,
        ("homology", small_shown, [small]),
        ("homology --classify", large_shown, [large]),
        ("verify --optimal", small_shown, [small, "loops.json"]),
        ("cut", small_shown, [small, "-o", "disk.obj"]),
        ("view", small_shown, [small, "-o", "loops.html"]),
    ]


def _scan(folder: Path, files: list[Path], name: str, vertices: int) -> tuple[str, str]:
    """The path of the scan of that name, or else of a jittered torus, and what to call it."""
    for path in files:
        if path.name == name:
            return str(path.resolve()), f"`{name}`, {len(lb.read(path).vertices):,} vertices"
    rows = round(math.sqrt(3 * vertices))
    points, faces = shapes.torus(rows, vertices // rows, jitter=0.3)
    lines = [f"v {x:.6f} {y:.6f} {z:.6f}\n" for x, y, z in points]
    path = folder / f"torus{vertices}.obj"
    path.write_text("".join(lines + [f"f {a} {b} {c}\n" for a, b, c in faces + 1]))
    return str(path), f"A torus, {len(points):,} vertices"
