"""A cavity's data, and its equations of momentum and energy for given fields."""

from dataclasses import KW_ONLY, dataclass
from typing import Self, get_args

import numpy as np

from reference.arguments import count, number
from reference.equations import Array, Equations
from reference.transport import Scheme


@dataclass(frozen=True)
class Heating:
    """The west and east walls are held at these temperatures, and the other two are insulated.

    `alpha` is the thermal diffusivity k/ρc. Buoyancy is Boussinesq's: ρ g β (T − T_mean) upwards,
    where `g_beta` is g β and T_mean lies midway between the walls' temperatures.
    """

    T_west: float
    T_east: float
    alpha: float
    g_beta: float

    def __post_init__(self) -> None:
        for name in ("T_west", "T_east", "g_beta"):
            number(name, getattr(self, name))
        number("alpha", self.alpha, "positive")
        if self.T_west == self.T_east:
            raise ValueError("T_west and T_east must differ")

    @property
    def T_mean(self) -> float:
        return (self.T_west + self.T_east) / 2


@dataclass(frozen=True)
class Cavity:
    """`nx` by `ny` cells in a box `L` wide and `H` high, whose north wall slides at `U_lid`."""

    nx: int
    ny: int
    L: float
    H: float
    rho: float
    mu: float
    U_lid: float = 0.0
    _: KW_ONLY
    heating: Heating | None = None
    scheme: Scheme = "hybrid"

    def __post_init__(self) -> None:
        for name in ("nx", "ny"):
            count(name, getattr(self, name), 2)
        for name in ("L", "H", "rho", "mu"):
            number(name, getattr(self, name), "positive")
        number("U_lid", self.U_lid)
        if self.scheme not in get_args(Scheme):
            raise ValueError(f"scheme must be one of {get_args(Scheme)}, not {self.scheme!r}")

    @classmethod
    def driven(cls, n: int, Re: float, *, scheme: Scheme = "hybrid") -> Self:
        """The unit square under a lid that slides at unit speed."""
        n = count("n", n, 2)
        return cls(n, n, 1.0, 1.0, 1.0, 1 / number("Re", Re, "positive"), 1.0, scheme=scheme)

    @classmethod
    def heated(cls, n: int, Ra: float, Pr: float = 0.71, *, scheme: Scheme = "hybrid") -> Self:
        """The unit square with T = 1 in the west and 0 in the east. Speeds are in units of α/L."""
        n, Pr = count("n", n, 2), number("Pr", Pr, "positive")
        heating = Heating(1.0, 0.0, alpha=1.0, g_beta=number("Ra", Ra, "zero or positive") * Pr)
        return cls(n, n, 1.0, 1.0, 1.0, Pr, heating=heating, scheme=scheme)

    @property
    def dx(self) -> float:
        return self.L / self.nx

    @property
    def dy(self) -> float:
        return self.H / self.ny

    def u_equations(self, u: Array, v: Array, p: Array) -> Equations:
        """a_P u_P = Σ a_nb u_nb + (p_w − p_e) Δy, for u[:, 1:-1]."""
        F_x = self.rho * self.dy * (u[:, :-1] + u[:, 1:]) / 2
        F_y = self.rho * self.dx * (v[:, :-1] + v[:, 1:]) / 2
        D_x, D_y = self._conductances(self.mu, F_x, F_y)
        D_y[[0, -1]] *= 2  # these walls are half a cell from their nodes
        force = (p[:, :-1] - p[:, 1:]) * self.dy
        return self._balance(D_x, D_y, F_x, F_y, force, north=self.U_lid)

    def v_equations(self, u: Array, v: Array, p: Array, theta: Array) -> Equations:
        """a_P v_P = Σ a_nb v_nb + (p_s − p_n) Δx + ρ g β θ Δx Δy, for v[1:-1]."""
        F_x = self.rho * self.dy * (u[:-1] + u[1:]) / 2
        F_y = self.rho * self.dx * (v[:-1] + v[1:]) / 2
        D_x, D_y = self._conductances(self.mu, F_x, F_y)
        D_x[:, [0, -1]] *= 2
        force = (p[:-1] - p[1:]) * self.dx
        if self.heating:
            mass = self.rho * self.dx * self.dy
            force += mass * self.heating.g_beta * (theta[:-1] + theta[1:]) / 2
        return self._balance(D_x, D_y, F_x, F_y, force)

    def energy_equations(self, u: Array, v: Array, heating: Heating) -> Equations:
        """a_P θ_P = Σ a_nb θ_nb for θ = T − T_mean, with every term divided by ρc."""
        F_x, F_y = self.dy * u, self.dx * v
        D_x, D_y = self._conductances(heating.alpha, F_x, F_y)
        D_x[:, [0, -1]] *= 2
        D_y[[0, -1]] = 0.0
        wall = heating.T_west - heating.T_mean
        source = np.zeros((self.ny, self.nx))
        return self._balance(D_x, D_y, F_x, F_y, source, west=wall, east=-wall)

    def _conductances(self, gamma: float, F_x: Array, F_y: Array) -> tuple[Array, Array]:
        D_x, D_y = gamma * self.dy / self.dx, gamma * self.dx / self.dy
        return np.full(F_x.shape, D_x), np.full(F_y.shape, D_y)

    def _balance(
        self,
        D_x: Array,
        D_y: Array,
        F_x: Array,
        F_y: Array,
        b: Array,
        *,
        west: float = 0.0,
        east: float = 0.0,
        north: float = 0.0,
    ) -> Equations:
        """Convection and diffusion through the faces, given the known values all round.

        a_P is Σ a_nb: the net outflow that would be added to it is zero once mass is conserved.
        """
        a_W = neighbour(D_x[:, :-1], F_x[:, :-1], self.scheme)
        a_E = neighbour(D_x[:, 1:], -F_x[:, 1:], self.scheme)
        a_S = neighbour(D_y[:-1], F_y[:-1], self.scheme)
        a_N = neighbour(D_y[1:], -F_y[1:], self.scheme)
        a_P = a_W + a_E + a_S + a_N
        b[:, 0] += a_W[:, 0] * west
        b[:, -1] += a_E[:, -1] * east
        b[-1] += a_N[-1] * north
        a_W[:, 0] = a_E[:, -1] = a_S[0] = a_N[-1] = 0.0
        return Equations(a_P, {"W": a_W, "E": a_E, "S": a_S, "N": a_N}, b)


def neighbour(D: Array, F: Array, scheme: Scheme) -> Array:
    """The coefficient of the neighbour beyond a face through which the flow `F` enters."""
    if scheme == "central":
        return D + F / 2
    if scheme == "upwind":
        return D + np.maximum(F, 0)
    return np.maximum(np.maximum(F, 0), D + F / 2)
