"""What a new interpreter does first, as a fork server or as a single worker."""

import contextlib
import json
import os
import queue
import signal
import sys
import threading
from typing import NoReturn

from grader.running import rlimits, scratch
from grader.running.worker.session import Session


def forget_the_grader() -> None:
    """The modules that were needed stay alive, but no import finds them or their neighbours."""
    del sys.path[0]
    for name in [name for name in sys.modules if name.partition(".")[0] == "grader"]:
        del sys.modules[name]


def silence() -> None:
    """Point the standard streams at nothing."""
    nothing = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(nothing, stream)
    os.close(nothing)


def settle(folder: str, limits: dict[str, float]) -> None:
    os.chdir(folder)
    os.environ.update(HOME=folder, TMPDIR=folder, MPLCONFIGDIR=os.path.join(folder, ".matplotlib"))
    rlimits.impose(limits["memory_mb"], limits["scratch_mb"])


def main() -> NoReturn:
    """A single worker, which talks through its standard input and output."""
    requests, replies, folder = os.dup(0), os.dup(1), os.getcwd()
    limits = json.loads(sys.argv[1])
    lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        """When the grader is gone, end, whatever the student's code is doing."""
        with contextlib.suppress(OSError), open(requests, "rb") as stream:
            for line in stream:
                lines.put(line)
        scratch.remove(folder)
        if sys.platform != "win32":
            os.killpg(0, signal.SIGKILL)
        os._exit(1)

    silence()
    forget_the_grader()
    threading.Thread(target=listen, daemon=True).start()
    settle(folder, limits)
    os.write(replies, b"process\n")
    Session(replies, limits).serve(iter(lines.get, None))
