import numpy as np
import pytest
from numpy.testing import assert_allclose

from reference.differences import advection, heat, layered_wall, plate_jacobi, plate_sparse
from reference.differences.exact import reactor_exact
from tests.programs.differences import matrices

HELD, INSULATED = ("temperature", 1.0), ("flux", 0.0)
PLATE = 9, 4, 0.7, 0.2, 80.0, 15.0


def test_a_cubic_is_exact_between_held_walls():
    x, T = heat(3.0, lambda x: 36 * x, 2.0, 5, ("temperature", 7.0), ("temperature", 1.0))
    assert_allclose(x, [0, 0.4, 0.8, 1.2, 1.6, 2.0])
    assert_allclose(T, 7 + 5 * x - 2 * x**3, rtol=1e-12)


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_flux_crosses_the_wall_and_the_film_in_series(mirrored):
    walls = [("flux", 60.0), ("convection", 4.0, 10.0)]
    x, T = heat(3.0, lambda x: 0.0, 2.0, 5, *(walls[::-1] if mirrored else walls))
    assert_allclose(T, 10 + 60 / 4 + 60 / 3 * (x if mirrored else 2 - x), rtol=1e-12)


def test_a_walls_row_leaves_out_the_source_at_its_node():
    _, T = heat(1.0, lambda x: 1.0, 3.0, 3, INSULATED, ("temperature", 0.0))
    assert_allclose(T, [3, 3, 2, 0], atol=1e-12)  # the parabola would give 4.5, 4, 2.5, 0


def test_layers_that_end_on_nodes_are_resistances_in_series():
    _, T = layered_wall([0.2, 0.1, 0.1], [2.0, 0.5, 0.25], 4, 70.0, 0.0)
    assert_allclose(T, [70, 65, 60, 40, 0], atol=1e-12)


@pytest.mark.parametrize(
    ("scheme", "c", "ratio"),
    [("central", 3, 7), ("central", -3, 1 / 7), ("upwind", 3, 2.5), ("upwind", -3, 0.4)],
)
def test_advection_gives_a_geometric_progression(scheme, c, ratio):
    _, u = advection(4, 2.0, c, 1.0, ("temperature", 2.0), ("temperature", 5.0), scheme=scheme)
    assert_allclose(u, 2 + 3 * (ratio ** np.arange(5) - 1) / (ratio**4 - 1), rtol=1e-12)


def test_the_reactor_tends_to_its_exact_solution_where_diffusion_matters():
    errors = []
    for n in (200, 400):
        x, C = advection(n, 2.0, 0.5, 0.4, HELD, INSULATED, scheme="upwind", k_r=1.5)
        errors.append(np.abs(C - reactor_exact(x, 2.0, 0.5, 0.4, 1.5, 1.0)).max())
    assert np.log2(errors[0] / errors[1]) == pytest.approx(1, abs=0.05)


def test_the_plate_agrees_with_a_kronecker_assembly():
    assert_allclose(plate_sparse(*PLATE), matrices.solvePlateSparse(*PLATE), rtol=1e-11)


@pytest.mark.parametrize("stop", [(0.0, 1), (0.0, 7), (0.5, 999), (1e-9, 9999)])
def test_jacobi_takes_the_same_steps_as_slices_do(stop):
    T, changes = plate_jacobi(*PLATE, *stop)
    assert_allclose(T, matrices.solvePlateJacobi(*PLATE, *stop), rtol=1e-11)
    assert len(changes) == stop[1] or changes[-1] <= stop[0] < changes[-2]


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("k", lambda: heat(0.0, np.sin, 1.0, 4, HELD, HELD)),
        ("q", lambda: heat(1.0, 5.0, 1.0, 4, HELD, HELD)),
        ("q", lambda: heat(1.0, lambda x: x[1:], 1.0, 4, HELD, HELD)),
        ("L", lambda: heat(1.0, np.sin, -1.0, 4, HELD, HELD)),
        ("n", lambda: heat(1.0, np.sin, 1.0, 4.5, HELD, HELD)),
        ("right", lambda: heat(1.0, np.sin, 1.0, 4, HELD, ("convection", 2.0))),
        ("left or right", lambda: heat(1.0, np.sin, 1.0, 4, INSULATED, ("convection", 0.0, 9.0))),
        ("thickness", lambda: layered_wall([0.1, 0.0], [1.0, 2.0], 4, 0.0, 1.0)),
        ("k", lambda: layered_wall([0.1, 0.2], [1.0, 2.0, 3.0], 4, 0.0, 1.0)),
        ("T_right", lambda: layered_wall([0.1], [1.0], 4, 0.0, np.nan)),
        ("d", lambda: advection(4, 1.0, 1.0, 0.0, HELD, HELD, scheme="upwind")),
        ("scheme", lambda: advection(4, 1.0, 1.0, 1.0, HELD, HELD, scheme="hybrid")),
        ("Nx", lambda: plate_sparse(2, *PLATE[1:])),
        ("max_iterations", lambda: plate_jacobi(*PLATE, 1e-4, 0)),
    ],
)
def test_invalid_data_are_refused_by_name(name, call):
    with pytest.raises(ValueError, match=rf"\b{name} (must|a temperature)"):
        call()
