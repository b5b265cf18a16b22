"""From a command's options to a basis, and from there to its files and its table."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from loopbasis import shapes
from loopbasis.api.basis import Basis
from loopbasis.api.loading import checked, fitting
from loopbasis.api.results import posed
from loopbasis.api.saving import BASIS_EXTENSIONS, check_cuts, check_source, pieces
from loopbasis.api.solve import has_homology, limit_options, solved
from loopbasis.cli.inputs import source_of
from loopbasis.cli.pages import page_for, print_result, show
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

DEMO_NAME = "a generated slab with four handles"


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
        if self.result is None:
            return solved(data, str(claim.problem), claim.options, self.method, self.threads, report)
        if claim.options.get("max_weight") != (limit := self._stored.options.get("max_weight")):
            made = "without a limit" if limit is None else f"up to the weight {limit}"
            raise InputError(
                f"{self.result} was found {made}, so leave this --max-weight out, or solve again"
            )
        with fitting(str(self.result), claim):
            return checked(data, claim)


def answer(
    question: Question,
    classify: bool,
    as_json: bool,
    output: Path | None,
    view: str | None,
    cuts: bool = False,
) -> None:
    inputs, name = [question.file, question.result], str(question.file or DEMO_NAME)
    if output is not None:
        check_output(output, inputs, BASIS_EXTENSIONS)
    if cuts:
        check_cuts(output)
    page = page_for(view, inputs, output, "loops")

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
    print_result(as_json, json_pieces(cycles, kinds), lambda: basis_table(name, cycles, kinds))
    show(page, view)
