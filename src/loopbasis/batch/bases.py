"""The job of finding each input's minimum basis."""

from dataclasses import replace

from loopbasis.api.solve import problem_for, solved, with_homology
from loopbasis.batch.jobs import Job, Origin
from loopbasis.model.skeleton import arrays_of
from loopbasis.surface.surface import Data
from loopbasis.write.result_json import json_pieces


def fields(data: Data, job: Job, origin: Origin) -> str:
    problem = problem_for(data) if job.problem == "auto" else job.problem
    if problem == "homology":
        data = with_homology(data, origin.name, "the problem 'cycles'")
    basis = solved(data, problem, job.options, job.method, job.threads, None)
    return "".join(json_pieces(replace(arrays_of(basis), options=job.options))).replace("\n", "")
