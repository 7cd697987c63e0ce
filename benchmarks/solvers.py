"""The solvers, from data to field, beside SciPy's bare solve of the same system and beside FiPy.

python benchmarks/solvers.py
"""

import time

import numpy as np
from scipy.linalg import solve_banded
from scipy.sparse.linalg import spsolve

import reference


def rod(n):
    """A heated rod of uneven cells, whose conductivity varies."""
    faces = np.linspace(1, 2, n + 1) ** 2
    k = 1 + faces[1:]
    data = (faces, k, 50.0, -2.0, ("temperature", 100.0), ("temperature", 20.0))
    equations = reference.steady_equations(*data)
    bands = np.array(
        [np.roll(-equations.a_nb["E"], 1), equations.a_P, np.roll(-equations.a_nb["W"], -1)]
    )

    def with_fipy():
        import fipy

        mesh = fipy.Grid1D(dx=np.diff(faces))
        T = fipy.CellVariable(mesh)
        T.constrain(100.0, mesh.facesLeft)
        T.constrain(20.0, mesh.facesRight)
        conduction = fipy.DiffusionTerm(fipy.CellVariable(mesh, value=k).harmonicFaceValue)
        (conduction + 50.0 - fipy.ImplicitSourceTerm(2.0)).solve(T, solver=fipy.LinearLUSolver())

    return (
        lambda: reference.steady(*data),
        lambda: solve_banded((1, 1), bands, equations.b),
        with_fipy,
    )


def plate(n):
    """FiPy has cells where the course has nodes, so it is given as many unknowns."""
    data = (n, n, 0.06, 0.09, 50.0, 50.0, 50.0, 100.0)
    equations = reference.laplace_equations(*data)
    inner = np.pad(np.ones((n - 2, n - 2), dtype=bool), 1).ravel()
    matrix, b = equations.matrix(), equations.b.ravel()
    A, rhs = matrix[inner][:, inner], -matrix[inner][:, ~inner] @ b[~inner]

    def with_fipy():
        import fipy

        mesh = fipy.Grid2D(nx=n - 2, ny=n - 2, dx=0.06 / (n - 2), dy=0.09 / (n - 2))
        T = fipy.CellVariable(mesh)
        T.constrain(50.0, mesh.facesLeft | mesh.facesRight | mesh.facesBottom)
        T.constrain(100.0, mesh.facesTop)
        fipy.DiffusionTerm().solve(T, solver=fipy.LinearLUSolver())

    return lambda: reference.laplace2d(*data), lambda: spsolve(A, rhs), with_fipy


def seconds(solve):
    start = time.process_time()
    solve()
    return time.process_time() - start


def main():
    import fipy  # noqa: F401  (so that importing it is not timed)

    print(f"{'CPU seconds':22}{'reference':>10}{'SciPy':>10}{'ratio':>8}{'FiPy':>10}")
    for name, (ours, bare, with_fipy), repeats in (
        ("100,000 cells", rod(100_000), 15),
        ("1,000,000 cells", rod(1_000_000), 15),
        ("500 by 500 plate", plate(500), 2),
    ):
        best, floor = np.min([(seconds(ours), seconds(bare)) for _ in range(repeats)], axis=0)
        print(f"{name:22}{best:10.4f}{floor:10.4f}{best / floor:8.2f}{seconds(with_fipy):10.2f}")


if __name__ == "__main__":
    main()
