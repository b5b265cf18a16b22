"""What a worker does: from unparsed inputs to their lines."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from loopbasis.batch.jobs import Job, Line, Origin
from loopbasis.errors import InputError
from loopbasis.model.skeleton import arrays_of
from loopbasis.read.files import Part
from loopbasis.read.options import as_applied

__all__ = ["Job", "Line", "Task", "run"]


class Task(NamedTuple):
    """One input, or a few small ones of one file."""

    job: Job
    name: str
    parts: Sequence[Part]
    again: bool = False  # whether a worker has died on it alone


def run(task: Task) -> list[Line]:
    return [_line(task.job, task.name, part) for part in task.parts]


def _line(job: Job, name: str, part: Part) -> Line:
    try:
        data = part.parsed()
        options = as_applied(job.options, arrays_of(data).steps)
        result = job._replace(options=options).fields(data, Origin(name, part.number))
        if not isinstance(result, str):
            result = json.dumps({"options": options, **result})
        head = job.head(name, part.number, part.title)
        if unused := {key: value for key, value in job.options.items() if key not in options}:
            head["unused_options"] = unused
        return Line(f"{json.dumps(head)[:-1]}, {result[1:]}", True)
    except InputError as error:
        cause = str(error)
    except MemoryError:
        cause = "there is not enough memory for this input"
    except Exception as error:  # our own fault, but the other inputs need not suffer for it
        cause = f"internal error: {type(error).__name__}: {error}"
    return job.error_line(name, part.number, cause, part.title)
