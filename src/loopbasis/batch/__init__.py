"""Solving many inputs, on local processes or on a Dask cluster, into one file of JSON lines."""

import os
from collections.abc import Iterable
from contextlib import closing
from typing import IO, Literal, NamedTuple, Unpack

from loopbasis.api.methods import METHODS, Method
from loopbasis.batch.jobs import JOBS, Job
from loopbasis.errors import InputError, check_choice, shown
from loopbasis.model.cycles import Problem
from loopbasis.progress import Report, reporting
from loopbasis.read.files import File
from loopbasis.read.options import Reading, ReadOptions

PROBLEMS = tuple(JOBS)


class BatchSummary(NamedTuple):
    """The counts that `solve_batch` returns.

    Attributes
    ----------
    solved
        The number of inputs that have a result.
    failed
        The number of inputs that have an error line.
    resumed
        How many of those two kinds of line an earlier run wrote.
    """

    solved: int
    failed: int
    resumed: int


def solve_batch(
    inputs: File | Iterable[File],
    output: str | os.PathLike[str] | IO[str],
    weight: str | int | None = None,
    *,
    problem: Problem | Literal["auto", "rings", "repair"] = "auto",
    method: Method = "auto",
    workers: int | None = None,
    threads: int = 1,
    scheduler: str | None = None,
    retry_errors: bool = False,
    progress: bool | Report | None = None,
    max_weight: float | None = None,
    primitive: bool = False,
    genus: int | None = None,
    thickness: float | None = None,
    kind: Literal["handle", "tunnel"] | None = None,
    fill_holes: bool = False,
    largest: bool = False,
    into: str | os.PathLike[str] | None = None,
    to: str | None = None,
    **options: Unpack[ReadOptions],
) -> BatchSummary:
    """Solve many inputs, and write a JSON line for each as it finishes. A bad one gets an error line.

    Parameters
    ----------
    inputs
        Files, folders and patterns such as ``"scans/**/*.ply"``. Each graph in a file of many is an input.
    output
        A path. Inputs that have a line there and have not changed are passed over, so the same call resumes
        after an interruption. An open text file will do too, but cannot resume.
    weight
        None takes each input's own weights, 1 counts edges, and a name picks that attribute.
    problem
        "homology", "cycles", "rings", "repair", or "auto": homology for meshes and codes, and cycles for all
        else.
    method, threads
        As for `minimum_homology_basis`, for each input.
    workers
        How many local processes to use; by default one per core, up to 16.
    scheduler
        The address of a Dask scheduler, whose workers then do the work.
    retry_errors
        Remove the error lines of earlier runs, and try those inputs again.
    progress
        True shows a bar. A function `f(done, total)` is called with numbers of inputs.
    max_weight
        Find only the cycles or rings that weigh at most this. For the problem "repair", remove the handles
        that have a loop this light.
    primitive
        For the problem "rings": find the rings that have no shortcut, as `primitive_rings` does.
    genus
        For the problem "repair": how many handles to leave.
    thickness, kind, fill_holes, largest
        For the problem "repair": as for `repair`.
    into, to
        For the problem "repair": the folder for the repaired meshes, and their format if not the input's.
    **options
        The options of `read`. Each is used for the inputs that it applies to, and must apply to some.

    Returns
    -------
    BatchSummary
        How many inputs were solved, and how many failed.

    Raises
    ------
    InputError
        If an argument is bad, the output holds anything but this batch's lines, or the cluster fails.
    """
    _check(weight, problem, method)
    job = Job(problem, Reading(weight, **options).recorded(), method, threads)
    if primitive:
        if problem != "rings" or max_weight is None:
            raise InputError(
                "primitive (--primitive) needs problem='rings' (--problem rings) and a max_weight "
                "(--max-weight)"
            )
        job = job._replace(options=job.options | {"primitive": True})
    asked = {
        "genus": genus,
        "thickness": thickness,
        "kind": kind,
        "fill_holes": fill_holes,
        "largest": largest,
    }
    if problem == "repair":
        from loopbasis.batch.repairs import planned

        inputs, job = planned(inputs, output, job, asked | {"max_weight": max_weight}, into, to)
    elif given := [
        k for k, v in (asked | {"into": into, "to": to}).items() if v is not None and v is not False
    ]:
        flag = given[0].replace("_", "-")
        raise InputError(f"{given[0]} (--{flag}) is only for problem='repair' (--problem repair)")
    else:
        from loopbasis.api.solve import limit_options

        job = job._replace(options=job.options | limit_options(max_weight))
    return run_batch(inputs, output, job, workers, scheduler, retry_errors, progress)


def run_batch(
    inputs: File | Iterable[File],
    output: str | os.PathLike[str] | IO[str],
    job: Job,
    workers: int | None = None,
    scheduler: str | None = None,
    retry_errors: bool = False,
    progress: bool | Report | None = None,
) -> BatchSummary:
    """Any job of `jobs.py`. The other arguments are those of `solve_batch`."""
    from loopbasis.batch import ledger
    from loopbasis.batch.cluster import ClusterPool
    from loopbasis.batch.driver import Driver
    from loopbasis.batch.inputs import check_applicable, inputs_in
    from loopbasis.batch.local import LocalPool
    from loopbasis.workers import default_threads

    for noun, count in ("workers", 1 if workers is None else workers), ("threads", job.threads):
        if not isinstance(count, int) or count < 1:
            raise InputError(f"{noun} must be a whole number of at least 1, not {shown(count)}")
    if scheduler is not None and workers is not None:
        raise InputError("the number of workers is the cluster's own; give workers or scheduler, not both")
    reading = Reading().over(job.options)
    found = inputs_in(inputs, reading.format is not None, output)
    if not (isinstance(output, str | os.PathLike) and os.path.exists(output) and os.path.getsize(output)):
        check_applicable(reading, found.values())  # lines that are there have settled the options already
    with (
        reporting(progress, "inputs") as report,
        closing(
            LocalPool(workers or default_threads()) if scheduler is None else ClusterPool(scheduler)
        ) as pool,
        ledger.opened(output, job, retry_errors, found) as lines,
    ):
        driver = Driver(job, reading, lines, report)
        driver.run(found, pool)
    return BatchSummary(driver.solved, driver.failed, driver.resumed)


def _check(weight: object, problem: str, method: str) -> None:
    if not (weight is None or isinstance(weight, str) or (type(weight) is int and weight == 1)):
        raise InputError(f"in a batch, weight must be None, 1 or a name, not {shown(weight)}")
    check_choice("problem", problem, PROBLEMS)
    check_choice("method", method, METHODS)
