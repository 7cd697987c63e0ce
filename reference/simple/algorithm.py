"""The loop of SIMPLE, and what it returns."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
from numpy.linalg import LinAlgError

from reference.arguments import count, number
from reference.equations import Array, Equations
from reference.simple.cavity import Cavity
from reference.simple.steps import corrected, inflow, levelled, pressure_equations, relaxed

# Under "u", "v", "mass" and, with heating, "T": one value for each iteration.
Residuals = Mapping[str, Sequence[float]]


@dataclass(frozen=True)
class Flow:
    """A converged flow. `p` is zero in the south-west cell, and `T` is None without heating."""

    cavity: Cavity
    u: Array
    v: Array
    p: Array
    T: Array | None
    residuals: Residuals

    @property
    def imbalance(self) -> Array:
        """The mass that each cell gains in unit time, for a unit depth."""
        return self.cavity.rho * inflow(self.u, self.v, self.cavity.dx, self.cavity.dy)

    @property
    def stream_function(self) -> Array:
        """ψ at the corners of the cells: u = ∂ψ/∂y, and ψ = 0 on the walls."""
        return np.pad(np.cumsum(self.u, axis=0) * self.cavity.dy, ((1, 0), (0, 0)))

    @property
    def nusselt(self) -> tuple[float, float]:
        """The heat through the west wall and the east, over what conduction alone would carry."""
        heating = self.cavity.heating
        if heating is None or self.T is None:
            raise ValueError("a cavity without heating has no Nusselt number")
        half_cell = (heating.T_west - heating.T_east) / (2 * self.cavity.nx)
        west, east = heating.T_west - self.T[:, 0].mean(), self.T[:, -1].mean() - heating.T_east
        return float(west / half_cell), float(east / half_cell)


class NotConverged(RuntimeError):
    """SIMPLE diverged, or ran out of iterations. `residuals` holds their whole history."""

    def __init__(self, residuals: Residuals) -> None:
        super().__init__(residuals)
        self.residuals = residuals

    def __str__(self) -> str:
        last = ", ".join(f"{name} {values[-1]:.3g}" for name, values in self.residuals.items())
        return (
            f"SIMPLE has not converged after {len(self.residuals['u'])} iterations; its residuals "
            f"are {last}. Raise `iterations` if they are falling, or else lower the relaxation"
        )


def simple(
    cavity: Cavity,
    *,
    alpha_u: float = 0.8,
    alpha_p: float = 0.2,
    alpha_T: float = 0.95,
    tolerance: float = 1e-8,
    iterations: int = 5000,
) -> Flow:
    """Iterate from rest until every residual is below `tolerance`, or raise `NotConverged`.

    The residual of an equation is Σ|Σ a_nb φ_nb + b − a_P φ_P| over Σ(|a_P φ_P| + |b|), before it
    is relaxed and solved. That of mass is what the cells gain from u* and v*, over what crosses
    their faces. The factors of under-relaxation change the path, and not the answer.
    """
    for name, alpha in (("alpha_u", alpha_u), ("alpha_p", alpha_p), ("alpha_T", alpha_T)):
        if number(name, alpha, "positive") > 1:
            raise ValueError(f"{name} must be at most 1")
    tolerance = number("tolerance", tolerance, "positive")
    iterations = count("iterations", iterations, 1)
    history: dict[str, list[float]] = defaultdict(list)
    # A run that diverges ends in an overflow, or in equations that have no solution.
    with np.errstate(all="raise", under="ignore"), suppress(FloatingPointError, LinAlgError):
        for flow in islice(_iterations(cavity, alpha_u, alpha_p, alpha_T, history), iterations):
            if all(residuals[-1] <= tolerance for residuals in history.values()):
                return _conserving(flow)
    raise NotConverged(history)


def _iterations(
    cavity: Cavity, alpha_u: float, alpha_p: float, alpha_T: float, history: dict[str, list[float]]
) -> Iterator[Flow]:
    """The flow after each iteration. Residuals are added to `history` as they are found."""
    nx, ny, dx, dy, heating = cavity.nx, cavity.ny, cavity.dx, cavity.dy, cavity.heating
    u, v = np.zeros((ny, nx + 1)), np.zeros((ny + 1, nx))
    p, theta = np.zeros((ny, nx)), np.zeros((ny, nx))
    solve_u, solve_v, solve_p, solve_T = (_Solver() for _ in range(4))
    while True:
        # 1. Momentum, with the pressure as it stands, gives u* and v*.
        for_u, for_v = cavity.u_equations(u, v, p), cavity.v_equations(u, v, p, theta)
        history["u"].append(_unmet(for_u, u[:, 1:-1]))
        history["v"].append(_unmet(for_v, v[1:-1]))
        for_u, for_v = relaxed(for_u, u[:, 1:-1], alpha_u), relaxed(for_v, v[1:-1], alpha_u)
        u[:, 1:-1], v[1:-1] = solve_u(for_u, u[:, 1:-1]), solve_v(for_v, v[1:-1])

        # 2. Continuity gives p'.
        d_u, d_v = dy / for_u.a_P, dx / for_v.a_P
        for_p = pressure_equations(u, v, d_u, d_v, dx, dy)
        crossing = np.abs(u).sum() * dy + np.abs(v).sum() * dx
        history["mass"].append(_ratio(np.abs(for_p.b).sum(), crossing))
        p_prime = solve_p(levelled(for_p), np.zeros_like(p))

        # 3. It corrects the velocities and the pressure.
        u, v = corrected(u, v, p_prime, d_u, d_v)
        p = p + alpha_p * p_prime

        # 4. Energy, in the corrected flow.
        if heating:
            for_T = cavity.energy_equations(u, v, heating)
            history["T"].append(_unmet(for_T, theta))
            theta = solve_T(relaxed(for_T, theta, alpha_T), theta)
        yield Flow(cavity, u, v, p, theta + heating.T_mean if heating else None, history)


def _conserving(flow: Flow) -> Flow:
    """One last correction, solved exactly, leaves each cell's mass balanced to round-off."""
    dx, dy = flow.cavity.dx, flow.cavity.dy
    d_u, d_v = np.full_like(flow.u[:, 1:-1], dy), np.full_like(flow.v[1:-1], dx)
    p_prime = levelled(pressure_equations(flow.u, flow.v, d_u, d_v, dx, dy)).solve()
    u, v = corrected(flow.u, flow.v, p_prime, d_u, d_v)
    return replace(flow, u=u, v=v, residuals=dict(flow.residuals))


class _Solver:
    """Solves equations that change little from one call to the next.

    The loop needs no more than a tenfold cut in their residual. An earlier factorisation is used
    for as long as it gives that, which is several times faster than making a new one.
    """

    def __init__(self) -> None:
        self.factors: Callable[[Array], Array] | None = None

    def __call__(self, equations: Equations, guess: Array) -> Array:
        residual = equations.residual(guess)
        if self.factors:
            better = guess + self.factors(residual)
            if np.abs(equations.residual(better)).sum() <= 0.1 * np.abs(residual).sum():
                return better
        self.factors = equations.solver()
        return guess + self.factors(residual)


def _unmet(equations: Equations, phi: Array) -> float:
    terms = np.abs(equations.a_P * phi) + np.abs(equations.b)
    return _ratio(np.abs(equations.residual(phi)).sum(), terms.sum())


def _ratio(error: float, size: float) -> float:
    return float(error / size) if size else 0.0
