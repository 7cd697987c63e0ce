"""The terminal that a student's code believes it has."""

import io
import sys
from collections.abc import Callable
from typing import Any, NoReturn

_KEPT = 2000  # bytes
_PROMPTS = 100_000  # more than one for each time step


class WaitsForInput(BaseException):
    """Not an Exception, so that a loop that asks again on a bad answer ends."""


class _Screen(io.RawIOBase):
    def __init__(self, console: "Console") -> None:
        self._console = console

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return 1

    def write(self, data: Any) -> int:
        self._console.show(data)
        return len(data)


class Console:
    """Keeps the start of what is printed, and calls `overflow` past `limit` bytes."""

    def __init__(self, limit: float, overflow: Callable[[], NoReturn]) -> None:
        self._limit, self._overflow = limit, overflow
        self._start, self._count = b"", 0
        self._stream = self._open()
        self.prompts = 0
        self.answers = False  # in a function, `input("Press Enter")` is only a pause

    def reset(self) -> None:
        self.flush()
        if self._stream.closed:
            self._stream = self._open()
        sys.stdout = sys.stderr = self._stream
        self._start, self._count, self.prompts = b"", 0, 0

    def show(self, data: Any) -> None:
        self._start += bytes(data[: _KEPT - len(self._start)])
        self._count += len(data)
        if self._count > self._limit:
            self._overflow()

    def flush(self) -> None:
        try:
            sys.stdout.flush()
            self._stream.flush()
        except Exception:  # the student closed, detached or replaced it
            self._stream = self._open()

    def printed(self) -> str:
        return self._start.decode(errors="replace")

    def input(self, prompt: object = "") -> str:
        self.prompts += 1
        if self.prompts > _PROMPTS or not self.answers:
            raise WaitsForInput
        return ""

    def _open(self) -> io.TextIOWrapper:
        buffer = io.BufferedWriter(_Screen(self))
        return io.TextIOWrapper(buffer, "utf-8", "replace", newline="\n")
