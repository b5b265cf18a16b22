"""Refusing a job before it takes more memory than is free."""

import os
from contextlib import suppress
from pathlib import Path

from loopbasis.errors import InputError

ALWAYS_FITS = 1 << 25  # bytes for which the system is not asked


def check_memory(needed: float, what: str, remedy: str) -> None:
    if needed > ALWAYS_FITS and (free := free_bytes()) is not None and needed > free:
        raise InputError(
            f"{what} need about {_amount(needed)} of memory, but {_amount(free)} is free; {remedy}"
        )


def _amount(count: float) -> str:
    return f"{count / 1e9:,.1f} GB" if count >= 1e9 else f"{count / 1e6:.0f} MB"


def free_bytes(root: Path = Path("/")) -> int | None:
    """The least that the machine, a container and the process's own limit leave. None if nothing says."""
    bounds = []
    with suppress(AttributeError, OSError, ValueError):
        bounds.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(OSError, ValueError):
        bounds.append(1024 * _number(root / "proc/meminfo", "MemAvailable:"))
    with suppress(OSError, ValueError):
        limit = _number(root / "proc/self/limits", "Max address space")
        bounds.append(limit - 1024 * _number(root / "proc/self/status", "VmSize:"))
    groups = root / "sys/fs/cgroup"
    for folder, limit_file, used in [
        *((groups / group, "memory.max", "anon ") for group in _own_groups(root)),
        (groups / "memory", "memory.limit_in_bytes", "total_rss "),
    ]:
        with suppress(OSError, ValueError):
            bounds.append(_number(folder / limit_file, "") - _number(folder / "memory.stat", used))
    return max(min(bounds), 0) if bounds else None


def _own_groups(root: Path) -> list[Path]:
    """The process's control group and those above it, any of which may have a limit."""
    with suppress(OSError, ValueError):
        group = Path(_word(root / "proc/self/cgroup", "0::").lstrip("/"))
        return [group, *group.parents]
    return [Path()]


def _word(file: Path, label: str) -> str:
    """The word after `label`, on the first line that starts with it."""
    for line in file.read_text().splitlines():
        if line.startswith(label):
            return line.removeprefix(label).split()[0]
    raise ValueError(label)


def _number(file: Path, label: str) -> int:
    return int(_word(file, label))
