"""Opening a result: alone, or checked against its input."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from loopbasis.api.bar_loading import loaded_bars
from loopbasis.api.basis import Basis
from loopbasis.api.results import posed
from loopbasis.api.rings import AnyRings, families_of, rings_alone
from loopbasis.collector import no_collecting
from loopbasis.errors import InputError, faults_in
from loopbasis.model.claims import Claim
from loopbasis.model.cycles import frozen, lightest_first, plain
from loopbasis.model.families import Families
from loopbasis.model.skeleton import Weight, arrays_of
from loopbasis.read.options import Reading
from loopbasis.read.recorded import recorded_cycles, recorded_families, recorded_kinds
from loopbasis.read.results import claim_of, document_in, head_of
from loopbasis.read.sources import Source
from loopbasis.surface.surface import Data
from loopbasis.verify.proof import Proof
from loopbasis.verify.simple_cycles import Fault, check_totals, simple_cycles, weighs


@no_collecting()
def load(
    path: str | os.PathLike[str] | Mapping[str, Any], source: Source = None, weight: Weight = None
) -> Any:
    """Open a JSON result of any release: a basis, ring families, or the bars of points.

    Alone, it gives each cycle's weight, vertices and edges as they were recorded. What needs the input, such
    as `plot` or `express`, then raises an `InputError`.

    With `source`, the input is read as the result records, and the cycles are checked as by `verify`, but for
    what takes a search: that they are minimal, and that a partial result lacks none. Ring families and
    bars are found again and compared.

    Parameters
    ----------
    path
        A JSON file that `save` or a command wrote. Or its content as a dictionary, such as a batch's line.
    source
        The input that the result was found for, in any form that the solvers take.
    weight
        Needed with `source` if the weights were an array or a function, which no file records.

    Returns
    -------
    Basis, RingFamilies, PrimitiveRings or Bars
        Whichever the file holds.

    Raises
    ------
    InputError
        If the file is no result, or does not fit `source`.
    """
    if source is None and weight is not None:
        raise InputError("weight does not apply to a result alone; give its input too, or leave it out")
    name = "the result" if isinstance(path, Mapping) else os.fspath(path)
    with faults_in(name):
        result = path if isinstance(path, Mapping) else document_in(path)
        if isinstance(result, Mapping) and result.get("problem") == "persistence":
            return loaded_bars(result, source)
        if isinstance(result, Mapping) and result.get("problem") == "rings":
            families, claim = recorded_families(result), head_of(result)._replace(problem="cycles")
        else:
            families, claim = None, claim_of(result)
        if claim.problem is None:
            raise InputError("it holds bare loops, not a result of loopbasis; `verify` takes those")
        if source is None:
            return _alone(claim, result) if families is None else rings_alone(families)
    with fitting(name, claim):
        data, claim = posed(source, Reading(weight), claim)
        return checked(data, claim) if families is None else _found_again(data, claim, families)


def _alone(claim: Claim, result: Mapping[str, Any]) -> Basis:
    cycles = recorded_cycles(claim)
    try:
        check_totals(claim, cycles.weights)
    except Fault as fault:
        raise InputError(f"it is damaged: {fault}") from None
    return Basis(None, cycles, recorded_kinds(result))


@contextmanager
def fitting(name: str, claim: Claim) -> Iterator[None]:
    """Within this, an input that is at fault or is refused gives an error that tells the way out."""
    alone = "lb.load(path), without the input, opens the result alone"
    try:
        yield
    except Fault as fault:
        hint = "give the weights that it was made with, or " * bool(claim.options.get("custom_weights"))
        raise InputError(f"{name} does not fit the input: {fault}; {hint}{alone}") from None
    except InputError as error:
        raise type(error)(f"{error}; {alone}") from None


def checked(data: Data, claim: Claim) -> Basis:
    """The claim's cycles, as a basis of the input. Raises `Fault`."""
    assert claim.problem
    source = replace(arrays_of(data), notes=claim.notes)
    edges, vertices, weights = simple_cycles(source, claim)
    if (count := claim.reading.get("edges", len(source.ends))) != len(source.ends):
        raise Fault(f"it was found among {count} edges, and the input has {len(source.ends)}")
    cycles = lightest_first(source, edges, claim.problem, claim.options, vertices, claim.method)
    proof = Proof(source, claim.problem, edges, weights, lambda done, total: None)
    proof.check_independent()
    if not cycles.partial:
        proof.check_complete(claim.options)
    check_totals(claim, weights)
    return Basis(data, cycles)


def _found_again(data: Data, claim: Claim, recorded: Families) -> AnyRings:
    found = families_of(data, claim.options, None, None)
    if _members(arrays_of(found)) != _members(recorded):
        raise Fault("that has other ring families")
    if not all(map(weighs, recorded.weights.tolist(), found.weights.tolist())):
        raise Fault("its rings have other weights")
    return found


def _members(families: Families) -> set[tuple[int, bytes, frozenset[Any]]]:
    """Families that tie may come in any order."""
    edges = np.split(families.edges.items, families.edges.start[1:-1])
    labels = np.split(families.source.named(families.vertices.items), families.vertices.start[1:-1])
    named = (frozenset(frozen(plain(label)) for label in each.tolist()) for each in labels)
    return set(zip(families.counts, map(np.ndarray.tobytes, edges), named, strict=False))
