"""What counts as free memory."""

from loopbasis import memory


def test_free_memory_is_the_least_of_the_limits(tmp_path):
    def write(name, text):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)

    write("proc/meminfo", "MemTotal: 900 kB\nMemAvailable: 800 kB\n")
    write("proc/self/limits", "Max address space   unlimited   unlimited   bytes\n")
    write("proc/self/status", "VmSize: 100 kB\n")
    write("proc/self/cgroup", "0::/outer/inner\n")
    write("sys/fs/cgroup/outer/inner/memory.max", "max\n")
    assert memory.free_bytes(tmp_path) == 800 * 1024
    write("sys/fs/cgroup/outer/memory.max", "700000\n")
    write("sys/fs/cgroup/outer/memory.stat", "anon 100000\nfile 5\n")
    assert memory.free_bytes(tmp_path) == 600_000
    write("proc/self/limits", "Max address space   512000   unlimited   bytes\n")
    assert memory.free_bytes(tmp_path) == 400 * 1024
