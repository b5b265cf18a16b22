import os

import pytest
from processes import python

# The child takes the same way as the thread: it imports Numba if need be, and loads the kernel.
FORKS_MEANWHILE = """
import os, signal, threading, time
import numpy as np
from loopbasis.kernels.forest import components

def unite():
    assert components(3, np.array([[1, 2]], np.int32)).tolist() == [0, 1, 1]

thread, children = threading.Thread(target=unite), []
thread.start()
while thread.is_alive() and len(children) < 6:
    time.sleep(0.05)
    if not (child := os.fork()):
        signal.alarm(60)
        unite()
        os._exit(0)
    children.append(child)
assert children and not any([os.waitpid(child, 0)[1] for child in children])
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
def test_a_fork_while_another_thread_compiles_or_loads_its_first_kernel(tmp_path):
    for _ in "compiling", "loading":
        python("-c", FORKS_MEANWHILE, NUMBA_CACHE_DIR=tmp_path, LOOPBASIS_KERNELS="compiled")
