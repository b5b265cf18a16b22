"""A fork waits until no thread is loading or compiling a kernel.

The child would inherit that thread's locks, which are those of Numba, llvmlite and the imports, but not the
thread that could release them.
"""

import logging  # noqa: F401 - Numba needs the lock that it takes before a fork, so ours must be taken first
import os
import threading

LOADING = threading.RLock()

if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=LOADING.acquire, after_in_parent=LOADING.release, after_in_child=LOADING.release
    )
