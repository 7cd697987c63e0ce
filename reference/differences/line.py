"""Problems in one dimension. Each solver returns the nodes and the values there."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from reference.arguments import count, number, numbers, row
from reference.equations import Array, Equations
from reference.mesh import centres
from reference.walls import Wall, checked

Source = Callable[[Array], ArrayLike]
Scheme = Literal["central", "upwind"]


def nodes(L: float, n: int) -> Array:
    return np.linspace(0.0, number("L", L, "positive"), count("n", n, 2) + 1)


def heat_equations(k: float, q: Source, L: float, n: int, left: Wall, right: Wall) -> Equations:
    """k (T_W − 2 T_P + T_E)/Δx² + q(x) = 0, with the wall rows of tables 2.1 and 2.2."""
    x = nodes(L, n)
    if not callable(q):
        raise ValueError(f"q must be a function of x, not {q!r}")
    source = np.full(x.shape, numbers("q", q(x), shape=x.shape))
    a = np.full(n, number("k", k, "positive") * n / L)
    return line_equations(a, source * L / n, left, right)


def heat(k: float, q: Source, L: float, n: int, left: Wall, right: Wall) -> tuple[Array, Array]:
    """The text's `solveHeat1D`. A wall of given flux or convection makes it first order."""
    return nodes(L, n), _solved(heat_equations(k, q, L, n, left, right))


def conductivity(thickness: ArrayLike, k: ArrayLike, x: Array) -> Array:
    """k(x) in a wall of layers. An interface belongs to the layer on its left."""
    thickness = numbers("thickness", row("thickness", thickness), "positive")
    k = np.full(thickness.shape, numbers("k", k, "positive", thickness.shape))
    return k[np.searchsorted(np.cumsum(thickness)[:-1], x)]


def layered_equations(
    thickness: ArrayLike, k: ArrayLike, n: int, T_left: float, T_right: float
) -> Equations:
    """k_e (T_E − T_P) − k_w (T_P − T_W) = 0, with k taken midway between nodes (§2.5, §2.6)."""
    x = layered_nodes(thickness, n)
    a = conductivity(thickness, k, centres(x)) / x[1]
    left, right = number("T_left", T_left), number("T_right", T_right)
    return line_equations(a, np.zeros(n + 1), ("temperature", left), ("temperature", right))


def layered_nodes(thickness: ArrayLike, n: int) -> Array:
    return nodes(numbers("thickness", thickness, "positive").sum(), n)


def layered_wall(
    thickness: ArrayLike, k: ArrayLike, n: int, T_left: float, T_right: float
) -> tuple[Array, Array]:
    """Solve (k T')' = 0 across layers. It is exact where every interface falls on a node."""
    return layered_nodes(thickness, n), layered_equations(thickness, k, n, T_left, T_right).solve()


def advection_equations(
    n: int,
    L: float,
    c: float,
    d: float,
    left: Wall,
    right: Wall,
    *,
    scheme: Scheme,
    k_r: float = 0.0,
) -> Equations:
    """c u' − d u'' + k_r u = 0, with u' centred or taken upwind (§3.4, §3.5).

    ("temperature", u) sets the value at an end, and ("flux", 0) a zero gradient.
    """
    dx, c = nodes(L, n)[1], number("c", c)
    if scheme not in ("central", "upwind"):
        raise ValueError(f'scheme must be "central" or "upwind", not {scheme!r}')
    D, decay = number("d", d, "positive") / dx, number("k_r", k_r, "zero or positive") * dx
    diffusion = line_equations(np.full(n, D), np.zeros(n + 1), left, right)
    inside = np.pad(np.ones(n - 1), 1)
    from_west, from_east = (c / 2, -c / 2) if scheme == "central" else (max(c, 0), max(-c, 0))
    a_W, a_E = diffusion.a_nb["W"] + inside * from_west, diffusion.a_nb["E"] + inside * from_east
    a_P = diffusion.a_P + inside * (from_west + from_east + decay)
    return Equations(a_P, {"W": a_W, "E": a_E}, diffusion.b)


def advection(
    n: int,
    L: float,
    c: float,
    d: float,
    left: Wall,
    right: Wall,
    *,
    scheme: Scheme,
    k_r: float = 0.0,
) -> tuple[Array, Array]:
    """The model problem of §3.3 or, with `k_r`, the bag filter. See `advection_equations`."""
    equations = advection_equations(n, L, c, d, left, right, scheme=scheme, k_r=k_r)
    return nodes(L, n), _solved(equations)


def line_equations(a: Array, b: Array, left: Wall, right: Wall) -> Equations:
    """Nodes joined by the conductances `a`, with a source `b` at each.

    A wall's equation replaces that of its node, so the source there is not used (§2.3).
    """
    a_W, a_E, b = np.append(0.0, a), np.append(a, 0.0), b.copy()
    a_P = a_W + a_E
    for name, wall, end, inwards in (("left", left, 0, a_E), ("right", right, -1, a_W)):
        match checked(name, wall):
            case ("temperature", T):
                inwards[end], b[end] = 0.0, a_P[end] * T
            case ("flux", g):
                b[end] = g
            case ("convection", h, T):
                a_P[end] += h
                b[end] = h * T
    return Equations(a_P, {"W": a_W, "E": a_E}, b)


def _solved(equations: Equations) -> Array:
    if np.allclose(equations.neighbours(np.ones_like(equations.b)), equations.a_P, 1e-14, 0):
        raise ValueError("nothing sets the level of the solution: give left or right a temperature")
    return equations.solve()
