"""Worker processes on this machine."""

import threading
from concurrent.futures import Future, ThreadPoolExecutor

from loopbasis.batch.tasks import Line, Task, run
from loopbasis.children import Child, ChildDiedError


class LocalPool:
    """Each of its threads feeds one process, which starts when it is first needed."""

    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._threads = ThreadPoolExecutor(workers, "loopbasis-batch")
        self._children: dict[int, Child] = {}  # by thread
        self._lock = threading.Lock()
        self._closed = False

    def width(self) -> int:
        return self._workers

    def submit(self, task: Task) -> Future[list[Line]]:
        return self._threads.submit(self._run, task)

    def lines(self, future: Future[list[Line]]) -> list[Line]:
        return future.result()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for child in self._children.values():
                child.kill()
        self._threads.shutdown(cancel_futures=True)
        for child in self._children.values():
            child.close()

    def _run(self, task: Task) -> list[Line]:
        thread = threading.get_ident()
        with self._lock:
            if self._closed:
                raise ChildDiedError
            child = self._children[thread] = self._children.get(thread) or Child()
        try:
            return child.call(run, task)
        except ChildDiedError:
            with self._lock:
                self._children.pop(thread).close()
            raise
