"""Verifying a result against its input."""

import os
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from loopbasis.api.basis import Basis
from loopbasis.api.solve import problem_for, with_homology
from loopbasis.arrays import MaybeNone, ragged
from loopbasis.errors import InputError, check_choice
from loopbasis.model.claims import Claim
from loopbasis.model.cycles import PROBLEMS, Cycle, Problem, lightest_first
from loopbasis.model.graph import Graph
from loopbasis.model.mesh import Mesh
from loopbasis.model.skeleton import Weight, arrays_of, weight_options
from loopbasis.progress import Report, reporting
from loopbasis.read.options import Reading
from loopbasis.read.results import claim_of, read_claim
from loopbasis.read.sources import Source, is_ours, read_source
from loopbasis.surface.surface import Data
from loopbasis.verify.proof import Proof
from loopbasis.verify.simple_cycles import Fault, check_totals, simple_cycles

Result: TypeAlias = str | os.PathLike[str] | Basis | Mapping[str, Any] | Iterable[Cycle | Iterable[Hashable]]


@dataclass(frozen=True)
class Verdict:
    """What `verify` found. It is true if all holds.

    Attributes
    ----------
    fault
        The first thing that is wrong, or None. Cycles are counted from 0, in the order given.
    witness
        A lighter cycle if the basis is not minimal, or a missing one if it is not complete.
    """

    fault: str | None = None
    witness: Cycle | MaybeNone = None

    def __bool__(self) -> bool:
        return self.fault is None


def verify(
    source: Source,
    result: Result,
    weight: Weight = None,
    *,
    problem: Problem | None = None,
    optimal: bool = False,
    progress: bool | Report | None = None,
) -> Verdict:
    """Check that cycles are closed, simple, correctly weighed, independent and complete.

    All of it is exact: nothing is hashed, and no solver is run.

    Parameters
    ----------
    source
        The input, in any form that the solvers take.
    result
        A `Basis`, the path of a result file, or a list of cycles, each a list of vertices in walking order.
    weight, problem
        By default, what the result records. Bare lists are checked under the input's own weights, as
        "homology" for a mesh, a code or a `Surface` that is no sphere, and as "cycles" for all else.
    optimal
        Also prove that the basis is minimal.
    progress
        As for `minimum_homology_basis`.

    Returns
    -------
    Verdict
        It is true if all holds, and otherwise names the first fault.

    Raises
    ------
    InputError
        If the input or the result cannot be read. A result that is merely wrong gives a false `Verdict`.

    Examples
    --------
    >>> from loopbasis import Graph
    >>> square_with_chord = Graph([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)])
    >>> verdict = verify(square_with_chord, [[0, 1, 2], [0, 1, 2, 3]], optimal=True)
    >>> verdict.fault
    'the basis is not minimal: cycle 1 weighs 4, and a lighter one can take its place'
    >>> sorted(verdict.witness.vertices.tolist())
    [0, 2, 3]
    """
    if isinstance(result, Basis) and weight is None and arrays_of(result).options.get("custom_weights"):
        weight = result.source.weights
        if _same_arcs(source, result.source):
            source = result.source  # the weights decided which arcs paired off, and only the edges' are left
    listed = arrays_of(result) if isinstance(result, Basis) else result
    claim = read_claim(listed) if isinstance(listed, str | os.PathLike) else claim_of(listed)
    return verdict_on(*posed(source, Reading(weight), claim, problem), optimal, progress)


def _same_arcs(source: Source, solved: Data) -> bool:
    if not isinstance(solved, Graph) or arrays_of(solved).rows is None or hasattr(source, "read"):
        return False
    read = read_source(source, Reading(1).over(arrays_of(solved).steps))
    given, table = (getattr(arrays_of(data), "table", None) for data in (read, solved))
    parts = "ends", "labels", "directed"
    return bool(given) and all(np.array_equal(getattr(given, part), getattr(table, part)) for part in parts)


def verdict_on(data: Data, claim: Claim, optimal: bool, progress: bool | Report | None) -> Verdict:
    assert claim.problem
    try:
        cycles, _, weights = simple_cycles(arrays_of(data), claim)
        with reporting(progress) as report:
            proof = Proof(arrays_of(data), claim.problem, cycles, weights, report)
            proof.check_independent()
            proof.check_complete(claim.options)
            check_totals(claim, weights)
            if optimal:
                proof.check_minimal(claim.options)
    except Fault as fault:
        if fault.witness is None:
            return Verdict(str(fault))
        return Verdict(str(fault), lightest_first(arrays_of(data), ragged([fault.witness]), "", {}).cycle(0))
    return Verdict()


def posed(
    source: Source, reading: Reading, claim: Claim, problem: str | None = None, **asked: Any
) -> tuple[Data, Claim]:
    """The input as the claim's maker had it, and the claim with its problem and its options settled.

    What is given here outranks what the claim records. `asked` holds options that are not about reading.
    """
    check_choice("problem", PROBLEMS[0] if problem is None else problem, PROBLEMS)
    weighed = {} if reading.weight is None else weight_options(reading.weight)
    options = {"weight": None, **claim.options, **weighed, **reading.given(), **asked}
    data = read_source(source, reading.over(_repeatable(source, claim)))
    problem = problem or claim.problem or problem_for(data)
    if problem == "homology":
        with_homology(data, source, "the problem 'cycles' (`loopbasis cycles`)")
    if options.get("fill_holes"):
        if not isinstance(data, Mesh):
            raise InputError(
                f"only a mesh has holes to fill, and the input is a {type(data).__name__.lower()}"
            )
        data = data.fill_holes()
    return data, claim._replace(problem=problem, options=options)


def _repeatable(source: Source, claim: Claim) -> dict[str, Any]:
    """One of our own objects stands for the input as it was read, and if it was welded, as it was welded."""
    if not is_ours(source):
        return {**claim.options, **claim.reading}
    is_welded = arrays_of(source).steps.get("weld", False) is not False
    return {name: value for name, value in claim.options.items() if not (name == "weld" and is_welded)}
