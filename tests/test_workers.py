import threading
import time

import pytest

from loopbasis.workers import Workers


def test_a_thread_that_ctrl_c_catches_starting_does_not_outlive_the_pool(monkeypatch):
    start, working = threading.Thread.start, threading.Event()

    def interrupted(thread):
        start(thread)
        working.wait()
        raise KeyboardInterrupt

    def task(_):
        working.set()
        time.sleep(0.05)

    before = threading.active_count()
    monkeypatch.setattr(threading.Thread, "start", interrupted)
    with pytest.raises(KeyboardInterrupt), Workers(2) as workers:
        workers.map(task, [0])
    assert threading.active_count() == before
