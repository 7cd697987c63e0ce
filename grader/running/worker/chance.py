"""Takes chance out of a student's code, so that the same file always earns the same mark."""

import sys
from types import ModuleType

import numpy

from grader.running.worker.imports import on_import


def remove_chance() -> None:
    # `empty` holds whatever the memory held before, and 0 * NaN is not 0.
    vars(numpy).update(empty=numpy.zeros, empty_like=numpy.zeros_like)
    for name in ("random", "numpy.random"):
        if name in sys.modules:
            _seed(sys.modules[name])
    on_import(("random", "numpy.random"), _seed)


def _seed(module: ModuleType) -> None:
    if module.__name__ in ("random", "numpy.random"):
        module.seed(0)
    if module.__name__ == "numpy.random":  # where `default_rng()` takes its entropy
        module.bit_generator.randbits = sys.modules["random"].Random(0).getrandbits
