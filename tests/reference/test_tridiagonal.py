import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from reference import Equations, Mesh, conduction_equations, line_by_line, thomas
from reference.tridiagonal import sweep

MESHES = {
    "1-D": Mesh.cartesian([0, 1, 3, 4]),
    "2-D": Mesh.cartesian([0, 1, 3, 4], [0, 2, 3, 3.5, 5]),
    "3-D": Mesh.cartesian([0, 1, 3], [0, 2, 3, 3.5], [0, 1, 2, 2.5, 4]),
    "sector": Mesh.polar([1, 2, 4], [0, 1, 1.5, 3]),
    "ring": Mesh.polar([1, 2, 4], np.linspace(0, 2 * np.pi, 6)),
}


def equations_on(mesh):
    k, Sc = np.random.default_rng(0).uniform(1, 9, (2, *mesh.shape))
    return conduction_equations(mesh, k, Sc, -1.0)


@given(st.integers(1, 30), st.integers(0, 2**32))
def test_thomas_finds_the_values_that_made_the_system(n, seed):
    b, c, T = np.random.default_rng(seed).uniform(-1, 1, (3, n))
    a = 2.5 + b * c
    d = a * T - b * np.r_[T[1:], 0] - c * np.r_[0, T[:-1]]
    assert_allclose(thomas(a, b, c, d), T, atol=1e-9)


@pytest.mark.parametrize("name", MESHES)
def test_sweeps_reach_the_sparse_solution(name):
    equations = equations_on(MESHES[name])
    assert_allclose(line_by_line(equations), equations.solve(), rtol=1e-7)


@pytest.mark.parametrize("axis", [-1, -2])
def test_one_sweep_is_block_gauss_seidel(axis):
    equations, start = equations_on(MESHES["2-D"]), np.arange(12.0).reshape(4, 3)
    A, line = equations.matrix().toarray(), np.indices((4, 3))[axis].ravel()
    done = np.where(line[None, :] <= line[:, None], A, 0)
    expected = np.linalg.solve(done, equations.b.ravel() - (A - done) @ start.ravel())
    assert_allclose(sweep(equations, start, axis).ravel(), expected)


def test_sweeps_that_fall_short_say_so():
    with pytest.raises(RuntimeError, match=r"residual of .* after 2 rounds"):
        line_by_line(equations_on(MESHES["2-D"]), rounds=2)


def test_symmetric_equations_need_not_be_definite():
    links = {"W": np.array([0, 2.0]), "E": np.array([2.0, 0])}
    assert_allclose(Equations(np.ones(2), links, np.array([-3.0, 0])).solve(), [1, 2])
    with pytest.raises(np.linalg.LinAlgError):
        Equations(np.full(2, 2.0), links, np.ones(2)).solve()
