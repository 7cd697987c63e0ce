"""Paths that exist only on the student's own computer lead to the scratch folder."""

import builtins
import io
import os
from collections.abc import Callable
from typing import Any

import numpy


def redirect_paths() -> None:
    """So that saving to `C:/Users/moi/Bureau/T.txt` costs no mark. A folder that does exist here
    is left for the sandbox to refuse."""
    vars(io)["open"] = vars(builtins)["open"] = _redirected(io.open)
    for name in ("savetxt", "loadtxt"):  # they look for the file before they open it
        setattr(numpy, name, _redirected(getattr(numpy, name)))


def _redirected(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any, **options: Any) -> Any:
        if arguments and isinstance(arguments[0], str | os.PathLike):
            folder, _, name = os.fsdecode(arguments[0]).replace("\\", "/").rpartition("/")
            if folder and name and not os.path.isdir(folder):
                return function(name, *arguments[1:], **options)
        return function(*arguments, **options)

    return staticmethod(call)  # as a built-in function does, it stays unbound in a class
