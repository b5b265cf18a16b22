"""Feeding a pool with tasks, and writing lines as they come back. Only this side writes, so none repeats."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import islice
from typing import Protocol

from loopbasis.batch.inputs import Input, Stamp, digest_of, stamp_of
from loopbasis.batch.ledger import Ledger
from loopbasis.batch.tasks import Job, Line, Task
from loopbasis.children import ChildDiedError
from loopbasis.errors import InputError
from loopbasis.progress import Report
from loopbasis.read.files import Part, parts_of
from loopbasis.read.options import Reading

_GROUP, _GROUP_BYTES = 64, 32_768  # graphs of one file travel together, until they reach either
_SLAB = 100_000  # graphs of one file that are split off and counted at a time
_DIED = "the worker died twice on this input; it may have run out of memory"


class Pool(Protocol):
    def width(self) -> int:
        """How many tasks run at once."""

    def submit(self, task: Task) -> Future[list[Line]]: ...

    def lines(self, future: Future[list[Line]]) -> list[Line]:
        """A finished task's lines, or `ChildDiedError`."""

    def close(self) -> None: ...


class Driver:
    def __init__(self, job: Job, reading: Reading, ledger: Ledger, report: Report) -> None:
        self._job, self._reading, self._ledger, self._report = job, reading, ledger, report
        self.solved = self.failed = self.resumed = 0
        self._stamps: dict[str, Stamp] = {}  # by the inputs' names, from before they were read
        self._total = 0  # a file counts as one input until it has been opened

    def run(self, inputs: dict[str, Input], pool: Pool) -> None:
        self._total = len(inputs)
        fresh = (task for identity, item in inputs.items() for task in self._tasks(identity, item))
        again: deque[Task] = deque()
        running: dict[Future[list[Line]], Task] = {}
        while True:
            while len(running) < 2 * pool.width() and (
                task := again.popleft() if again else next(fresh, None)
            ):
                running[pool.submit(task)] = task
            self._report(self.solved + self.failed, self._total)
            if not running:
                return
            for future in wait(running, 1.0, FIRST_COMPLETED).done:
                task = running.pop(future)
                try:
                    self._write(task.name, pool.lines(future))
                except ChildDiedError:
                    if task.again:
                        first = task.parts[0]
                        self._write(
                            task.name, [self._job.error_line(task.name, first.number, _DIED, first.title)]
                        )
                    else:
                        again += (
                            task._replace(parts=[part], again=len(task.parts) == 1) for part in task.parts
                        )

    def _write(self, name: str, lines: list[Line]) -> None:
        for line in lines:
            self._ledger.add(line, self._stamps[name])
            self._count(line.solved)

    def _count(self, solved: bool) -> None:
        self.solved, self.failed = self.solved + solved, self.failed + (not solved)

    def _is_done(self, identity: str, index: int | None) -> bool:
        solved = self._ledger.done.get((identity, index))
        if solved is not None:
            self._count(solved)
            self.resumed += 1
        return solved is not None

    def _tasks(self, identity: str, item: Input) -> Iterator[Task]:
        if self._is_done(identity, None):
            return
        stamp = self._stamps[item.name] = stamp_of(item.file)
        try:
            if item.fault:
                raise InputError(item.fault)
            parts = parts_of(item.file, self._reading)
            if not (slab := list(islice(parts, _SLAB))):
                raise InputError(f"{item.name}: the file holds no graphs")
        except (InputError, MemoryError) as error:
            self._write(
                item.name, [self._job.error_line(item.name, None, str(error) or "there is not enough memory")]
            )
            return
        if beside := slab[0].context.opened:
            stamp["side_files"] = {path: digest_of(path) for path in beside}
        self._total -= 1
        while slab:
            self._total += len(slab)
            waiting = (
                part for part in slab if part.number is None or not self._is_done(identity, part.number)
            )
            while group := _group(waiting):
                yield Task(self._job, item.name, group)
            slab = list(islice(parts, _SLAB))


def _group(parts: Iterator[Part]) -> list[Part]:
    group, size = list[Part](), 0
    while len(group) < _GROUP and size < _GROUP_BYTES and (part := next(parts, None)):
        group.append(part)
        size += getattr(part.content, "nbytes", _GROUP_BYTES)
    return group
