import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from reference import Mesh, conduction, conduction_equations, steady
from reference.mesh import WALLS, centres

HOT, COLD = ("temperature", 90.0), ("temperature", 20.0)
seeds = st.integers(0, 2**32)


def random_problem(seed, dimensions):
    """Faces, fields and walls, all uneven, with every kind of wall but no heat taken out."""
    rng = np.random.default_rng(seed)
    faces = [rng.uniform(0.1, 1, rng.integers(2, 6)).cumsum() for _ in range(dimensions)]
    shape = Mesh.cartesian(*faces).shape
    walls = {}
    for name in sum(WALLS[:dimensions], ()):
        T, h = rng.uniform(10, 90), rng.uniform(0.1, 9)
        kinds = [("temperature", T), ("convection", h, T), ("flux", 0.0)]
        walls[name] = kinds[rng.integers(2 if name == "west" else 3)]
    return faces, 10 ** rng.uniform(-1, 2, shape), walls


def test_uniform_source_gives_a_parabola_lifted_by_the_half_cells():
    k, S, L, n = 3.0, 700.0, 2.0, 7
    x = (np.arange(n) + 0.5) * L / n
    parabola = 20 + 70 * x / L + S * x * (L - x) / (2 * k)
    T = steady(np.linspace(0, L, n + 1), k, S, 0, COLD, HOT)
    assert_allclose(T, parabola + S * (L / n) ** 2 / (8 * k), rtol=1e-12)


@pytest.mark.parametrize("left", ["temperature", "flux", "convection"])
@pytest.mark.parametrize("right", ["temperature", "convection"])
def test_layers_in_series_are_exact(left, right):
    faces, k, q = np.array([0, 0.1, 0.35, 0.4, 0.9]), np.array([0.28, 0.84, 0.04, 7]), 12.0
    at_faces = 50 - q * np.r_[0, np.cumsum(np.diff(faces) / k)]

    def wall(kind, T, entering):
        values = {"temperature": [T], "flux": [entering], "convection": [4, T + entering / 4]}
        return kind, *values[kind]

    T = steady(faces, k, 0, 0, wall(left, at_faces[0], q), wall(right, at_faces[-1], -q))
    assert_allclose(T, centres(at_faces), rtol=1e-12)


def test_one_cell_is_enough():
    assert_allclose(steady([0, 2], 1, 0, 0, HOT, COLD), [55])


def test_a_sink_alone_sets_the_temperature():
    assert_allclose(steady([0, 1, 3], 2, 60, -3, ("flux", 0), ("flux", 0)), 20)


def test_wall_nodes_are_exact_for_a_parabola():
    x = np.array([0, 0.1, 0.4, 0.5, 1.0])
    exact = 5 + 3 * x - 4 * x**2  # k = 2, so S = 16 and 10 leaves through the east wall
    T = conduction(Mesh.on_nodes(x), 2, 16, west=("temperature", 5), east=("convection", 5, 2))
    assert_allclose(T, exact, rtol=1e-12)


def test_a_heated_disc_needs_no_inner_wall():
    mesh = Mesh.polar(np.linspace(0, 2, 9), np.linspace(0, 2 * np.pi, 4))
    T = conduction(mesh, 3, 60, north=COLD)
    assert_allclose(T, 20 + 60 * (4 - mesh.nodes[0] ** 2 + 0.25**2 / 4) / 12, rtol=1e-12)


def test_a_ring_has_no_seam():
    rng = np.random.default_rng(1)
    mesh = Mesh.polar([1, 1.5, 3], np.linspace(0, 2 * np.pi, 6))
    k, Sc = rng.uniform(1, 9, (2, *mesh.shape))
    turned = conduction(mesh, np.roll(k, 2, 1), np.roll(Sc, 2, 1), north=COLD)
    assert_allclose(turned, np.roll(conduction(mesh, k, Sc, north=COLD), 2, 1), rtol=1e-12)


@given(seeds, st.integers(1, 3))
def test_rule_1_what_enters_is_what_the_sink_takes(seed, dimensions):
    faces, k, walls = random_problem(seed, dimensions)
    mesh, fluxes = Mesh.cartesian(*faces), {name: ("flux", len(name)) for name in walls}
    T = conduction(mesh, k, 7.0, -0.5, **fluxes)
    entering = sum(
        (len(low) + len(high)) * mesh.volume.sum() / np.ptp(at)
        for at, (low, high) in zip(faces, WALLS, strict=False)
    )
    assert_allclose(((0.5 * T - 7) * mesh.volume).sum(), entering, rtol=1e-8)


@given(seeds, st.integers(1, 3))
def test_rule_2_temperatures_stay_between_those_of_the_walls(seed, dimensions):
    faces, k, walls = random_problem(seed, dimensions)
    given = [wall[-1] for wall in walls.values() if wall[0] != "flux"]
    T = conduction(Mesh.cartesian(*faces), k, **walls)
    assert min(given) - 1e-7 <= T.min() <= T.max() <= max(given) + 1e-7


@given(seeds, st.integers(1, 3))
def test_rule_4_a_constant_stays_constant(seed, dimensions):
    faces, k, walls = random_problem(seed, dimensions)
    walls = {name: w if w[0] == "flux" else (*w[:-1], 37.0) for name, w in walls.items()}
    assert_allclose(conduction(Mesh.cartesian(*faces), k, **walls), 37, rtol=1e-9)


@given(seeds, st.integers(1, 3))
def test_a_mirrored_problem_has_the_mirrored_solution(seed, dimensions):
    faces, k, walls = random_problem(seed, dimensions)
    T = conduction(Mesh.cartesian(*faces), k, k, -1 / k, **walls)
    swapped = {a: walls[b] for pair in WALLS[:dimensions] for a, b in (pair, pair[::-1])}
    mesh, k = Mesh.cartesian(*(-at[::-1] for at in faces)), np.flip(k)
    assert_allclose(conduction(mesh, k, k, -1 / k, **swapped), np.flip(T), rtol=1e-9)


def test_the_matrix_and_the_residual_are_the_same_equations():
    mesh = Mesh.polar([1, 2, 4], np.linspace(0, 2 * np.pi, 3))  # east and west are one cell
    equations, T = conduction_equations(mesh, 2, 3, -1, south=HOT), np.array([[1.0, 5], [2, 9]])
    assert_allclose(equations.residual(T).flat, equations.b.flat - equations.matrix() @ T.ravel())
