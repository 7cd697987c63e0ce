"""Paths that exist only on the student's own computer lead to the scratch folder."""

import builtins
import io
import os
import re
import sys
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy

from grader.running.worker.imports import on_import

_PANDAS = "pandas.io.common"
_DRIVE = re.compile("[A-Za-z]:")


def redirect_paths() -> None:
    """So that saving to `C:/Users/moi/Bureau/T.txt` costs no mark. A folder that does exist here
    is left for the sandbox to refuse, except by `savetxt`: a self-check runs where it exists."""
    vars(io)["open"] = vars(builtins)["open"] = _redirected(io.open)
    for name in ("loadtxt", "genfromtxt"):  # they look for the file before they open it
        setattr(numpy, name, _redirected(getattr(numpy, name)))
    vars(numpy)["savetxt"] = _redirected(numpy.savetxt, _is_in_scratch)
    for name in ("mkdir", "makedirs"):
        setattr(os, name, _only_in_scratch(getattr(os, name)))
    if _PANDAS in sys.modules:
        _trust_folders(sys.modules[_PANDAS])
    on_import((_PANDAS,), _trust_folders)


def _trust_folders(module: ModuleType) -> None:
    vars(module)["check_parent_directory"] = lambda path: None


def _is_in_scratch(folder: str) -> bool:
    return os.path.isdir(folder) and not _leaves_scratch(folder)


def _leaves_scratch(path: str) -> bool:
    return not Path(os.path.abspath(path)).is_relative_to(os.getcwd())


def _only_in_scratch(make: Callable[..., None]) -> Callable[..., None]:
    """A folder inside one that does not exist here is not made, so its files go to scratch."""

    def call(path: Any, *arguments: Any, **options: Any) -> None:
        name = os.fsdecode(path)
        orphan = not os.path.isdir(os.path.dirname(os.path.abspath(name)))
        if not (orphan and (_leaves_scratch(name) or _DRIVE.match(name))):
            make(path, *arguments, **options)

    return call


def _redirected(
    function: Callable[..., Any], usable: Callable[[str], bool] = os.path.isdir
) -> Callable[..., Any]:
    def call(*arguments: Any, **options: Any) -> Any:
        if arguments and isinstance(arguments[0], str | os.PathLike):
            folder, _, name = os.fsdecode(arguments[0]).replace("\\", "/").rpartition("/")
            if folder and name and not usable(folder):
                return function(name, *arguments[1:], **options)
        return function(*arguments, **options)

    return staticmethod(call)  # as a built-in function does, it stays unbound in a class
