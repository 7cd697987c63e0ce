"""The two ways to start a Python worker: fork it from a server, or spawn an interpreter."""

import contextlib
import json
import os
import site
import socket
import subprocess
import sys
import sysconfig
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.machinery import PathFinder
from typing import Protocol

from msgspec.structs import asdict

from grader.limits import Limits
from grader.running import scratch
from grader.running.process import LOST, Process
from grader.running.spawning import environment, spawn

_PATIENCE = 600  # seconds, for a server that imports a library from a slow disk


class Launcher(Protocol):
    def __call__(
        self, files: Mapping[str, bytes], limits: Limits, libraries: Sequence[str]
    ) -> Process:
        """A new worker with `files` in its folder. It is about to import `libraries`."""


def spawn_worker(files: Mapping[str, bytes], limits: Limits, libraries: Sequence[str]) -> Process:
    return spawn(_command("single", asdict(limits)), scratch.create(files), limits)


class ForkServer:
    """The grader's side of `worker.server`. It starts again if it dies."""

    def __init__(self, libraries: Sequence[str], private: Sequence[str]) -> None:
        self._settings = {"libraries": libraries, "private": private}
        self._start()

    def __call__(
        self, files: Mapping[str, bytes], limits: Limits, libraries: Sequence[str]
    ) -> Process:
        folder = scratch.create(files)
        ours, theirs = socket.socketpair()
        order = {"folder": folder, "limits": asdict(limits), "libraries": libraries}
        try:
            with theirs:
                try:
                    pid = self._order(order, theirs)
                except OSError:
                    self._start()
                    pid = self._order(order, theirs)
        except BaseException:
            ours.close()
            scratch.remove(folder)
            raise
        server = self._server

        def kill() -> int:
            with contextlib.suppress(OSError):
                if server is self._server:
                    return self._order({"end": pid})
            return LOST

        return Process(pid, ours, kill, folder, limits)

    def close(self) -> None:
        """Its children die with it."""
        self._orders.close()
        self._server.kill()
        self._server.wait()

    def _start(self) -> None:
        self._orders, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        self._orders.settimeout(_PATIENCE)
        with theirs:
            self._server = subprocess.Popen(
                _command("server", self._settings),
                stdin=theirs.fileno(),
                stdout=subprocess.DEVNULL,
                cwd="/",
                env=environment(),
                start_new_session=True,
            )

    def _order(self, order: Mapping[str, object], *channels: socket.socket) -> int:
        try:
            if sys.platform == "linux":
                descriptors = [channel.fileno() for channel in channels]
                socket.send_fds(self._orders, [json.dumps(order).encode()], descriptors)
            if not (answer := self._orders.recv(64)):
                raise ConnectionError("the fork server has ended")
        except BaseException:  # Ctrl-C too: its answer would be taken for the next order's
            self.close()
            raise
        return int(answer)


def _command(module: str, settings: object) -> list[str]:
    """Without `site`, no `.pth` file runs and the interpreter sees only the folders given."""
    grader = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
    start = (
        f"import sys; sys.path += {_library_folders()!a}; import numpy; "
        f"sys.path.insert(0, {grader!a}); from grader.running.worker.{module} import main; main()"
    )
    # On Windows a virtual environment's python.exe only starts the real one, which must be metered.
    real = getattr(sys, "_base_executable", None) if sys.platform == "win32" else None
    return [real or sys.executable, "-S", "-P", "-c", start, json.dumps(settings)]


@cache
def _library_folders() -> list[str]:
    """Where packages are installed: not the working folder, a checkout, nor all of PYTHONPATH."""
    sites = {*site.getsitepackages(), site.getusersitepackages(), sysconfig.get_path("purelib")}
    for package in ("numpy", "scipy", "matplotlib"):
        if (spec := PathFinder.find_spec(package)) and spec.origin:
            sites.add(os.path.dirname(os.path.dirname(spec.origin)))
    return [
        os.path.abspath(folder)
        for folder in sys.path
        if folder in sites or os.path.basename(folder) in ("site-packages", "dist-packages")
    ]
