import os
import sys
import time
from contextlib import closing

import pytest
from processes import python

from loopbasis.children import Child, ChildDiedError


@pytest.mark.parametrize("fork", [False, True])
def test_calls_are_answered_in_turn_until_the_child_dies(fork):
    with closing(Child(fork=fork, quiet=True)) as child:
        assert child.call(os.getppid) == os.getpid()
        assert child.call(bytes, 10**6) == bytes(10**6)
        with pytest.raises(ChildDiedError):
            child.call(os._exit, 9)


def test_what_a_call_prints_is_not_taken_for_its_result():
    with closing(Child(quiet=True)) as child:
        assert child.call(os.write, 1, b"noise") == 5


def waiting_threads():
    time.sleep(0.05)
    return {frame.f_code.co_name for frame in sys._current_frames().values()}


def test_no_thread_reads_while_a_call_runs():
    with closing(Child()) as child:
        assert child.call(waiting_threads) == {"waiting_threads", "_end_with"}


@pytest.mark.parametrize("fork", [False, True])
def test_a_busy_child_ends_with_its_parent(fork):
    """It shares the parent's standard error, so `python` returns only once it has ended."""
    script = f"""
import os, time
from loopbasis.children import Child
child = Child(fork={fork})
child.call(os.getpid)
child.send(time.sleep, 10_000)
print("sent", flush=True)
os._exit(0)
"""
    assert python("-c", script).stdout == "sent\n"
