"""How long a large page takes to open in headless Chromium, which draws in software."""

import shutil
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import sync_playwright

import loopbasis as lb
from loopbasis import shapes

FLAGS = [
    *("--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"),
    *("--no-first-run", "--disable-gpu", "--enable-unsafe-swiftshader"),
]
ROUNDS = 3


def opening(_: list[Path]) -> Iterator[str]:
    times = []
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        lb.minimum_homology_basis(shapes.torus(500, 400)).save(path := Path(folder, "torus.html"))
        for _turn in range(ROUNDS):
            with driver.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS) as browser:
                page, start = browser.new_page(offline=True), time.perf_counter()
                page.goto(path.as_uri())
                page.wait_for_selector("#plot[aria-busy=false]")
                page.screenshot()
                times.append(time.perf_counter() - start)
        size = path.stat().st_size / 1e6
    yield f"The viewer's page for that torus takes {size:.0f} MB."
    yield f"It opens in {min(times):.1f} s, with no graphics card."
