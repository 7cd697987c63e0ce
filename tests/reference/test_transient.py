import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from reference import Mesh, StabilityWarning, conduction_equations, slab, step_limits, unsteady
from reference.transient import step_equations

pytestmark = pytest.mark.filterwarnings("error")
COLD = ("temperature", 0.0)
CELLS = Mesh.cartesian(np.linspace(0, 0.02, 6))
weights = st.floats(0, 1)
starts = st.lists(st.floats(0, 300), min_size=5, max_size=5).map(np.array)


@given(weights, st.integers(0, 2), st.integers(0, 9))
def test_a_mode_decays_by_the_schemes_own_factor(f, mode, steps):
    n, wave, fourier = 6, (mode + 0.5) * np.pi, 2.0 * 0.004 / (3.0 * 0.25**2)
    shape = np.cos(wave * (np.arange(n) + 0.5) / n)
    z = 4 * fourier * np.sin(wave / (2 * n)) ** 2
    T = slab(35 + shape, 1.5, 2.0, 3.0, 0.004, steps, 35.0, f=f)
    assert_allclose(T, 35 + shape * ((1 - (1 - f) * z) / (1 + f * z)) ** steps, rtol=1e-12)


@given(weights)
def test_the_source_is_weighted_like_the_fluxes(f):
    T = unsteady(CELLS, 80, 1e-9, 4.0, 0.5, 1, f=f, Sc=30, Sp=-2)
    assert_allclose(8 * (T - 80), 30 - 2 * (f * T + (1 - f) * 80))


@pytest.mark.parametrize("mesh", [CELLS, Mesh.on_nodes([0, 0.004, 0.009, 0.015, 0.02])])
@given(starts, weights)
def test_energy_grows_by_what_enters(mesh, T0, f):
    walls = {"west": ("flux", 4e4), "east": ("flux", -1e4)}
    T = unsteady(mesh, T0, [10, 3, 8, 1, 9], 1e7, 2.0, 6, f=f, Sc=5e5, **walls)
    assert_allclose(1e7 * mesh.volume @ (T - T0), (3e4 + 5e5 * 0.02) * 12, rtol=1e-9)


@given(starts, st.floats(0, 0.99))
def test_values_stay_within_bounds_up_to_the_positive_limit(T0, f):
    dt = step_limits(conduction_equations(CELLS, 10, east=COLD), 1e7 * CELLS.volume, f).positive
    T = slab(T0, 0.02, 10, 1e7, dt, 3, 0, f=f)
    assert -1e-9 <= T.min() <= T.max() <= T0.max() + 1e-9


@pytest.mark.parametrize(
    ("f", "limits"),
    [(0, (8, 16 / 3)), (0.25, (16, 64 / 9)), (0.5, (np.inf, 32 / 3)), (1, (np.inf, np.inf))],
)
def test_limits_on_the_courses_slab(f, limits):
    space = conduction_equations(CELLS, 10, east=COLD)
    assert_allclose(step_limits(space, 1e7 * CELLS.volume, f), limits)


def test_a_step_past_the_limit_warns_and_runs():
    with pytest.warns(StabilityWarning, match="8 s"):
        T = slab([200] * 5, 0.02, 10, 1e7, 16, 1, 0, f=0)
    assert_allclose(T, [200, 200, 200, 200, -200])


@given(weights)
def test_a_node_on_a_held_wall_never_moves(f):
    mesh = Mesh.on_nodes(np.linspace(0, 0.02, 6))
    T = unsteady(mesh, 200, 10, 1e7, 8, 200, f=f, Sc=1e6, west=("temperature", 30), east=COLD)
    assert_allclose(T[[0, -1]], [30, 0], atol=1e-10)


@given(starts, weights)
def test_one_step_satisfies_its_equations_and_leaves_the_start_alone(T0, f):
    kept, space = T0.copy(), conduction_equations(CELLS, 10, east=("temperature", 40))
    T = slab(T0, 0.02, 10, 1e7, 2, 1, 40, f=f)
    assert_allclose(step_equations(space, 5e6 * CELLS.volume, T0, f).residual(T), 0, atol=1e-7)
    assert (kept == T0).all()
