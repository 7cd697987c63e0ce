"""Transient conduction, ρc ∂T/∂t = div(k grad T) + S_c + S_p T, by the θ-scheme of chapter II.

The weight f of the new time level is 0 for the explicit scheme, 1/2 for Crank-Nicolson and 1 for
the fully implicit one.
"""

import warnings
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reference.arguments import count, number, numbers, row
from reference.diffusion import conduction_equations, held_nodes
from reference.equations import Array, Equations
from reference.mesh import Mesh
from reference.walls import Wall


class StabilityWarning(RuntimeWarning):
    """The time step is past the limit of stability. The scheme is run all the same."""


class StepLimits(NamedTuple):
    """The longest time steps, in seconds."""

    stable: float  # up to it, no error grows
    positive: float  # up to it, every coefficient keeps rule 2, so that nothing oscillates


def step_equations(space: Equations, a_P0: Array, T_old: Array, f: float) -> Equations:
    """One step of a_P⁰ (T − T⁰) = f R(T) + (1 − f) R(T⁰), where R is the residual of `space`.

    `space` holds the steady equations, and a_P⁰ = ρc ΔV/Δt (equation 14).
    """
    a_nb = {letter: f * a for letter, a in space.a_nb.items()}
    return Equations(a_P0 + f * space.a_P, a_nb, _known(space, a_P0, T_old, f))


def march(space: Equations, a_P0: Array, T0: Array, steps: int, f: float) -> Array:
    """The field after `steps` of `step_equations`. Only b changes from one to the next."""
    T = np.array(T0, dtype=np.float64)
    solve = step_equations(space, a_P0, T, f).solver()
    for _ in range(steps):
        T = solve(_known(space, a_P0, T, f))
    return T


def step_limits(space: Equations, capacity: Array, f: float) -> StepLimits:
    """The limits of the scheme `f`, for cells whose heat `capacity` is ρc ΔV.

    Stability is Gershgorin's bound, which is sufficient on any mesh and is the course's ρcΔx²/2k
    for the explicit scheme on equal cells.
    """
    fastest = np.max((space.a_P + sum(space.a_nb.values())) / capacity)
    rates = (0.5 - f) * fastest, (1 - f) * np.max(space.a_P / capacity)
    return StepLimits(*(float(1 / rate) if rate > 0 else np.inf for rate in rates))


def unsteady(
    mesh: Mesh,
    T0: ArrayLike,
    k: ArrayLike,
    rho_c: ArrayLike,
    dt: float,
    steps: int,
    *,
    f: float,
    Sc: ArrayLike = 0.0,
    Sp: ArrayLike = 0.0,
    **walls: Wall,
) -> Array:
    """The temperature after `steps` steps of `dt` from `T0`. See `conduction_equations`.

    A node on a wall of known temperature takes that value from the start.
    """
    space = conduction_equations(mesh, k, Sc, Sp, **walls)
    capacity = numbers("rho_c", rho_c, "positive", mesh.shape) * mesh.volume
    dt, f = number("dt", dt, "positive"), number("f", f, "between 0 and 1")
    T = np.full(mesh.shape, numbers("T0", T0, shape=mesh.shape))
    for node, value in held_nodes(mesh, walls).items():
        T[node] = value
    limit = step_limits(space, capacity, f).stable
    if dt > limit * (1 + 1e-9):
        problem = f"dt = {dt:g} s is past the limit of stability, {limit:g} s"
        warnings.warn(problem, StabilityWarning, stacklevel=2)
    return march(space, capacity / dt, T, count("steps", steps, 0), f)


def slab(
    T0: ArrayLike, L: float, k: float, rho_c: float, dt: float, steps: int, T_B: float, *, f: float
) -> Array:
    """TD 2.1 and 2.2: `len(T0)` equal cells, insulated at x = 0 and held at `T_B` at x = L."""
    T0 = row("T0", T0)
    mesh = Mesh.cartesian(np.linspace(0, number("L", L, "positive"), T0.size + 1))
    return unsteady(mesh, T0, k, rho_c, dt, steps, f=f, east=("temperature", number("T_B", T_B)))


def _known(space: Equations, a_P0: Array, T_old: Array, f: float) -> Array:
    if f == 1:
        return a_P0 * T_old + space.b
    return a_P0 * T_old + f * space.b + (1 - f) * space.residual(T_old)
