"""What a batch can ask of each input. A job's module is imported in the worker that needs it."""

import json
from collections.abc import Mapping
from importlib import import_module
from typing import Any, NamedTuple, TypeAlias, cast

from loopbasis.surface.surface import Data

# Each problem's module has `fields(data, job, origin) -> Fields`, which may raise an `InputError`.
JOBS = {
    "auto": "loopbasis.batch.bases",
    "homology": "loopbasis.batch.bases",
    "cycles": "loopbasis.batch.bases",
    "rings": "loopbasis.batch.rings",
    "repair": "loopbasis.batch.repairs",
}

# What a line says after its head. To a mapping, the options are added. Text is a JSON object
# on one line that has them already, for results too large to build as a mapping.
Fields: TypeAlias = Mapping[str, Any] | str


class Origin(NamedTuple):
    name: str  # of the file
    number: int | None  # of the input, in a file of many


class Line(NamedTuple):
    text: str
    solved: bool


class Job(NamedTuple):
    """What is asked of every input."""

    problem: str
    options: dict[str, Any]  # those of reading and the job's own; a batch resumes only under the same
    method: str
    threads: int

    def fields(self, data: Data, origin: Origin) -> Fields:
        return cast(Fields, import_module(JOBS[self.problem]).fields(data, self, origin))

    def head(self, name: str, index: int | None, title: str | None = None) -> dict[str, Any]:
        return {"input": name, "index": index, **({"name": title} if title else {}), "asked": self.problem}

    def error_line(self, name: str, index: int | None, error: str, title: str | None = None) -> Line:
        fields = self.head(name, index, title) | {"options": self.options, "error": error}
        return Line(json.dumps(fields), False)
