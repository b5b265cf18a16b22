"""From a command's options to a basis, and from there to its files and its table."""

import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import click

from loopbasis import shapes
from loopbasis.api.basis import Basis
from loopbasis.api.loading import checked, fitting
from loopbasis.api.results import posed
from loopbasis.api.saving import BASIS_EXTENSIONS, check_cuts, check_source, pieces
from loopbasis.api.solve import has_homology, limit_options, solved
from loopbasis.cli.inputs import source_of
from loopbasis.cli.tables import basis_table
from loopbasis.cli.watch import watched
from loopbasis.errors import InputError
from loopbasis.model.claims import Claim
from loopbasis.model.cycles import LoopKind
from loopbasis.model.skeleton import SkeletonArrays, arrays_of
from loopbasis.progress import Report
from loopbasis.read.options import Reading
from loopbasis.read.results import read_claim
from loopbasis.surface.surface import Data
from loopbasis.write.files import check_output, write_whole
from loopbasis.write.result_json import json_pieces
from loopbasis.write.result_table import printable

DEMO_NAME = "a generated slab with four handles"
PAGE_MARK = b'<meta name="generator" content="loopbasis">'


@dataclass(frozen=True)
class Question:
    """What a command asks of its input. Without a file, that is the demo's shape."""

    file: Path | None
    reading: Reading
    problem: str | None = None
    fill_holes: bool = False
    max_weight: float | None = None
    lightest_only: bool = False
    method: str = "auto"
    threads: int | None = None
    result: Path | None = None  # holds the answer

    @cached_property
    def _stored(self) -> Claim:
        return Claim([], [], [], {}) if self.result is None else read_claim(self.result)

    def posed(self) -> tuple[Data, Claim]:
        """The input, and a claim with the problem and the options settled. Those given outrank a result's."""
        claim = self._stored
        if claim.options.get("custom_weights") and self.reading.weight is None:
            raise InputError(f"{self.result} was made with weights that its input lacks; use the library")
        flags = {name: True for name in ("fill_holes", "lightest_only") if getattr(self, name)}
        source = shapes.pretzel() if self.file is None else source_of(self.file)
        data, claim = posed(
            source, self.reading, claim, self.problem, **limit_options(self.max_weight), **flags
        )
        if self.lightest_only and has_homology(data):
            claim = claim._replace(problem="homology")
        return data, claim

    def answered(self, report: Report, check: Callable[[SkeletonArrays], object] = id) -> Basis:
        """`check` sees the input before the work starts."""
        data, claim = self.posed()
        check(arrays_of(data))
        if self.result is not None and claim.options.get("max_weight") != (
            stored := self._stored
        ).options.get("max_weight"):
            made = (
                f"up to the weight {stored.options['max_weight']}"
                if "max_weight" in stored.options
                else "without a limit"
            )
            raise InputError(
                f"{self.result} was found {made}, so leave this --max-weight out, or solve again"
            )
        if self.result is not None:
            with fitting(str(self.result), claim):
                return checked(data, claim)
        return solved(data, str(claim.problem), claim.options, self.method, self.threads, report)


def answer(
    question: Question,
    classify: bool,
    as_json: bool,
    output: Path | None,
    view: str | None,
    cuts: bool = False,
) -> None:
    """`view` is the page's name, or empty if the page is wanted and has none."""
    inputs, name = [question.file, question.result], str(question.file or DEMO_NAME)
    if output is not None:
        check_output(output, inputs, BASIS_EXTENSIONS)
    if cuts:
        check_cuts(output)
    page = None if view is None else Path(view) if view else default_page(question.file, output)
    if page is not None:
        check_output(page, inputs, [".html"])

    def job(report: Report) -> tuple[Basis, list[LoopKind] | None, Any]:
        basis = question.answered(report, partial(check_source, output))
        return basis, basis.classify() if classify else None, basis.cocycles() if cuts else None

    basis, kinds, cocycles = watched(job)
    cycles = arrays_of(basis)
    for path in dict.fromkeys(filter(None, [output, page])):
        write_whole(
            path,
            pieces(cycles, path, question.file.name if question.file else name, kinds, cocycles),
            [*inputs, *cycles.source.files],
        )
    if as_json:
        sys.stdout.writelines(json_pieces(cycles, kinds))
        sys.stdout.flush()
    else:
        click.echo(basis_table(name, cycles, kinds))
    if page is not None and not view:
        show(page)


def default_page(file: Path | None, output: Path | None, of: str = "loops") -> Path:
    if output is not None and output.suffix.lower() == ".html":
        return output
    page = Path(f"{of}.html" if file is None or str(file) == "-" else f"{file.stem}-{of}.html")
    if os.path.isfile(page) and os.access(page, os.R_OK):
        with page.open("rb") as old:
            if PAGE_MARK not in old.read(1000):
                raise InputError(f"{page} exists, and is not a page of loopbasis; give the page a name")
    return page


def show(page: Path) -> None:
    print(f"loopbasis: wrote {printable(str(page))}", file=sys.stderr)
    has_screen = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys()
    if has_screen and sys.stdout.isatty():
        import webbrowser

        webbrowser.open(page.resolve().as_uri())
