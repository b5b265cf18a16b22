"""Time the whole command on a file: once with an empty compile cache, and then with a full one."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time


def seconds(arguments: list[str], cache: str) -> float:
    start = time.perf_counter()
    command = [sys.executable, "-m", "loopbasis", *arguments]
    subprocess.run(command, env={**os.environ, "NUMBA_CACHE_DIR": cache}, check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mesh", nargs="?", help="without one, `loopbasis demo` is timed")
    mesh = parser.parse_args().mesh
    arguments = ["homology", mesh] if mesh else ["demo"]
    with tempfile.TemporaryDirectory() as cache:
        print(f"first run: {seconds(arguments, cache):.1f} s")
        later = [seconds(arguments, cache) for _ in range(9)]
        print(f"later runs: median {statistics.median(later):.2f} s, slowest {max(later):.2f} s")


if __name__ == "__main__":
    main()
