"""Invalid data raise an error that names the argument."""

import inspect
from functools import partial

import numpy as np
import pytest

import reference
from reference import Mesh, conduction, steady

HOT, FLUX = ("temperature", 90.0), ("flux", 1.0)
CALLS = {
    "thomas": ([2, 2], [1, 0], [0, 1], [1, 1]),
    "steady": ([0, 1, 2], 1, 0, 0, HOT, HOT),
    "slab": ([1, 2, 3], 1, 1, 1, 0.01, 2, 0),
    "convection": (4, 1, 1, 1, 1, 0, 1),
    "laplace2d": (3, 3, 1, 1, 0, 0, 0, 1),
    "slab_exact": ([0.5], 1, 1, 1, 1, 0),
    "convection_exact": ([0.5], 1, 1, 1, 1, 0, 1),
    "laplace_exact": ([0.5], [0.5], 1, 1, 0, 1),
    "plate_exact": ([0.5], [0.5], 1, 1, 0, 0, 0, 1),
}
KEYWORDS = {"slab": {"f": 1}, "convection": {"scheme": "upwind"}}


def valid(name):
    solver = getattr(reference, name)
    given = inspect.signature(solver).bind(*CALLS[name], **KEYWORDS.get(name, {})).arguments
    return partial(solver, **given)


@pytest.mark.parametrize("name", CALLS)
def test_no_argument_takes_what_is_not_a_finite_number(name):
    solver = valid(name)
    assert np.isfinite(solver()).all()
    for argument in solver.keywords:
        for bad in (np.nan, np.inf, "1", None, 1j, [], [[1], [1, 2]]):
            with pytest.raises(ValueError, match=rf"^{argument} "):
                solver(**{argument: bad})


@pytest.mark.parametrize(
    ("name", "argument", "bad"),
    [
        ("thomas", "d", [1, 1, 1]),
        ("thomas", "a", [0, 2]),
        ("steady", "faces", [0, 2, 1]),
        ("steady", "k", [1, 0]),
        ("steady", "k", [1, 1, 1]),
        ("steady", "Sp", 0.1),
        ("steady", "left", ("radiation", 300)),
        ("steady", "right", ("convection", 20)),
        ("steady", "right", ("convection", -1, 20)),
        ("slab", "dt", 0),
        ("slab", "steps", 2.5),
        ("slab", "steps", -1),
        ("slab", "f", 1.1),
        ("slab", "L", -1),
        ("convection", "n", 0),
        ("convection", "gamma", 0),
        ("convection", "scheme", "quick"),
        ("laplace2d", "ny", 1),
        ("slab_exact", "t", -1),
        ("convection_exact", "x", [1.1]),
        ("laplace_exact", "y", [-0.1]),
    ],
)
def test_values_out_of_range(name, argument, bad):
    with pytest.raises(ValueError, match=rf"^(h of )?{argument} "):
        valid(name)(**{argument: bad})


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: steady([0, 1, 2], 1, 0, 0, FLUX, ("convection", 0, 20)), "left or right"),
        (lambda: conduction(Mesh.cartesian([0, 1]), 1, north=HOT), "north is not a wall"),
        (lambda: conduction(Mesh.polar([1, 2], [0, 2 * np.pi]), 1, west=HOT), "west is not a wall"),
        (lambda: conduction(Mesh.polar([0, 1, 2], [0, 1]), 1, south=HOT), "south is not a wall"),
        (lambda: Mesh.polar([1, 2], [0, 360]), "theta"),
        (lambda: Mesh.polar([-1, 2], [0, 1]), "r must"),
        (lambda: Mesh.cartesian([0, 1], z=[0, 1]), "y must"),
    ],
)
def test_problems_that_make_no_sense(call, words):
    with pytest.raises(ValueError, match=words):
        call()
