"""The limits that a POSIX system enforces by itself."""

import contextlib
import sys

from grader.running.scratch import MB

if sys.platform != "win32":  # there, only the grader's meter limits a worker
    import resource


def impose(memory_mb: float, scratch_mb: float) -> None:
    """Limit this process for good. Memory counts from what it holds already, so that the
    libraries that happen to be loaded change no mark."""
    if sys.platform == "win32":
        return
    limits = {
        resource.RLIMIT_CORE: 0,
        resource.RLIMIT_FSIZE: int(scratch_mb * MB) + 1,
        resource.RLIMIT_NOFILE: 128,
    }
    if sys.platform == "linux":
        with contextlib.suppress(OSError), open("/proc/self/statm", "rb", buffering=0) as sizes:
            held = int(sizes.read().split()[0]) * resource.getpagesize()
            limits[resource.RLIMIT_AS] = held + int(memory_mb * MB)
    for kind, limit in limits.items():
        with contextlib.suppress(ValueError):  # the user's own limit is lower
            resource.setrlimit(kind, (limit, limit))
