"""Run every benchmark, check the answers, and write the results into docs/performance.md.

That page gives the method. Each section replaces its own table there as soon as it is done.
"""

import argparse
import os
import platform
import re
import subprocess
import sys
from collections.abc import Iterator
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import comparisons
import fields
import first_run
import jobs
import molecules
import paper
import reading
import repair
import sections
import viewer

PAGE = Path(__file__).parent.parent / "docs" / "performance.md"


def machine(_: list[Path]) -> Iterator[str]:
    cpus = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpus.read_text()) if cpus.exists() else None
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    hardware = f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}, {memory:.0f} GiB"
    yield f"The figures are from {hardware}, {platform.system()} and Python {platform.python_version()}, with"
    yield ", ".join(_versions("numba", "numpy", "scipy", "igraph", "networkx", "rdkit", "meshlib")) + "."


def _versions(*packages: str) -> Iterator[str]:
    for package in packages:
        try:
            yield f"{package} {version(package)}"
        except PackageNotFoundError:
            continue


SECTIONS = {
    "machine": machine,
    "growth": comparisons.growth,
    "cycle-peers": comparisons.cycle_peers,
    "homology-peers": comparisons.homology_peers,
    "fields": fields.table,
    "large": sections.large,
    "meshes": sections.meshes,
    "hard": sections.hard_families,
    "molecules": molecules.table,
    "growing": sections.growing,
    "jobs": jobs.table,
    "viewer": viewer.opening,
    "repair": repair.table,
    "reading": reading.table,
    "first-run": first_run.table,
    "paper": paper.table,
    "products": paper.products,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "files", nargs="*", type=Path, help="meshes, graphs and carbon in .cfg to add to the generated inputs"
    )
    parser.add_argument("--only", action="append", choices=SECTIONS, help="run this section; may be repeated")
    options = parser.parse_args()
    subprocess.run([sys.executable, "-m", "loopbasis", "compile"], check=True)
    for name in options.only or SECTIONS:
        text = ""
        files = [file for file in options.files if (file.suffix == ".cfg") == (name == "fields")]
        for line in SECTIONS[name](files):
            print(line, flush=True)
            text += line + "\n"
        before, start, rest = PAGE.read_text().partition(f"<!-- {name} -->\n")
        PAGE.write_text(before + start + text + rest[rest.index("<!-- end -->") :])


if __name__ == "__main__":
    main()
