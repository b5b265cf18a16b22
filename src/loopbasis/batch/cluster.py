"""Workers on a Dask cluster. Tasks carry their inputs, so the machines need share no files."""

import logging
import pickle
import time
import warnings
from concurrent.futures import CancelledError, Future
from contextlib import suppress

from loopbasis.batch.tasks import Line, Task, run
from loopbasis.children import ChildDiedError
from loopbasis.errors import InputError, shown
from loopbasis.extras import require

_SECONDS_BETWEEN_COUNTS = 5.0


class ClusterPool:
    def __init__(self, address: str) -> None:
        self._dask = require("distributed", "dask", "running on a cluster")
        self._address = address
        try:
            self._client = self._dask.Client(address, set_as_default=False)
        except (OSError, ValueError) as error:
            cause = str(error).partition("\n")[0]
            raise InputError(f"cannot reach a Dask scheduler at {shown(address)}: {cause}") from None
        self._executor = self._client.get_executor(pure=False)
        self._width, self._counted = 1, -float("inf")

    def width(self) -> int:
        """The cluster's threads. Workers may come and go."""
        if time.monotonic() > self._counted + _SECONDS_BETWEEN_COUNTS:
            try:
                self._width = max(1, sum(self._client.nthreads().values()))
            except Exception as error:
                raise self._broken(error) from None
            self._counted = time.monotonic()
        return self._width

    def submit(self, task: Task) -> Future[list[Line]]:
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                future: Future[list[Line]] = self._executor.submit(_run_packed, pickle.dumps(task))
        except Exception as error:
            raise self._broken(error) from None
        return future

    def lines(self, future: Future[list[Line]]) -> list[Line]:
        """Dask moves a lost worker's tasks to another, and gives up on one that several have died under."""
        try:
            return future.result()
        except self._dask.KilledWorker:
            raise ChildDiedError from None
        except (Exception, CancelledError) as error:
            raise self._broken(error) from None

    def close(self) -> None:
        """Without the traceback that Dask logs if it was still trying to reach a lost scheduler."""
        usual = logging.root.manager.disable
        logging.disable(logging.ERROR)
        try:
            with suppress(OSError):
                self._client.close()
        finally:
            logging.disable(usual)

    def _broken(self, error: BaseException) -> InputError:
        cause = f"{type(error).__name__}: {error}".partition("\n")[0][:200].rstrip(": ")
        return InputError(
            f"the cluster at {shown(self._address)} failed ({cause}); check that it runs and has loopbasis "
            "installed, and then the same command resumes"
        )


def _run_packed(task: bytes) -> list[Line]:
    """As bytes, since Dask would look into a tuple for tasks of its own."""
    return run(pickle.loads(task))
