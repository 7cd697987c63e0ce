"""FiPy as an outside witness, wherever its scheme is the course's: diffusion, and upwind."""

import fipy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from reference import Mesh, conduction, convection, unsteady

FACES = [np.array([0, 0.2, 0.7, 1, 1.8]), np.array([0, 0.5, 0.6, 1.2]), np.array([0, 0.3, 1.1])]


def solver():
    return fipy.LinearLUSolver(tolerance=1e-14)


def problem(grid, shape):
    """Uneven k and sources; 80 °C on the first wall, and a flux of 15 in through the second."""
    k, Sc, Sp, T0 = np.random.default_rng(3).uniform(1, 9, (4, *shape))

    def field(values):
        return fipy.CellVariable(grid, value=values.flatten())

    T = field(T0)
    T.constrain(80.0, grid.facesLeft)
    entering = (15.0 * grid.facesRight * grid.faceNormals).divergence
    terms = fipy.DiffusionTerm(field(k).harmonicFaceValue) + field(Sc) + entering
    return T, terms - fipy.ImplicitSourceTerm(field(Sp)), T0, {"k": k, "Sc": Sc, "Sp": -Sp}


def box(dimensions):
    widths = dict(zip(("dx", "dy", "dz"), map(np.diff, FACES[:dimensions]), strict=False))
    return getattr(fipy, f"Grid{dimensions}D")(**widths), Mesh.cartesian(*FACES[:dimensions])


@pytest.mark.parametrize("dimensions", [1, 2, 3])
def test_steady_conduction(dimensions):
    grid, mesh = box(dimensions)
    T, terms, _, fields = problem(grid, mesh.shape)
    terms.solve(T, solver=solver())
    ours = conduction(mesh, **fields, west=("temperature", 80), east=("flux", 15))
    assert_allclose(ours.ravel(), T.value, rtol=1e-10)


@pytest.mark.parametrize("dimensions", [1, 2, 3])
def test_implicit_conduction(dimensions):
    grid, mesh = box(dimensions)
    T, terms, T0, fields = problem(grid, mesh.shape)
    for _ in range(3):
        (fipy.TransientTerm(40.0) == terms).solve(T, dt=0.3, solver=solver())
    walls = {"west": ("temperature", 80), "east": ("flux", 15)}
    ours = unsteady(mesh, T0, rho_c=40.0, dt=0.3, steps=3, f=1, **fields, **walls)
    assert_allclose(ours.ravel(), T.value, rtol=1e-10)


def test_radial_conduction():
    grid = fipy.CylindricalGrid1D(dx=np.diff(FACES[0]), origin=(0.5,))
    T = fipy.CellVariable(grid)
    T.constrain(80.0, grid.facesLeft)
    T.constrain(20.0, grid.facesRight)
    (fipy.DiffusionTerm(3.0) + 200.0).solve(T, solver=solver())
    mesh = Mesh.polar(0.5 + FACES[0], [0, 1])
    ours = conduction(mesh, 3, 200, south=("temperature", 80), north=("temperature", 20))
    assert_allclose(ours.ravel(), T.value, rtol=1e-10)


@pytest.mark.parametrize("u", [0.1, 2.5, -0.4, -3.0])
def test_upwind(u):
    grid = fipy.Grid1D(nx=7, dx=1.5 / 7)
    phi = fipy.CellVariable(grid)
    phi.constrain(3.0, grid.facesLeft)
    phi.constrain(8.0, grid.facesRight)
    (fipy.UpwindConvectionTerm((1.2 * u,)) == fipy.DiffusionTerm(0.3)).solve(phi, solver=solver())
    assert_allclose(convection(7, 1.5, 1.2, u, 0.3, 3, 8, scheme="upwind"), phi.value, rtol=1e-10)
