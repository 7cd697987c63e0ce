"""The built-in assignments: each exercise, with the module of this package that defines it."""

CORE = {
    "thomas": "thomas",
    "explicit": "slab",
    "implicit": "slab",
    "upwind": "convection",
    "hybrid": "convection",
    "laplace2d": "plate",
}

ASSIGNMENTS = {
    "core": CORE,
    "course": {
        **CORE,
        "steady": "steady",
        "crank_nicolson": "slab",
        "central": "convection",
        "slab_exact": "series",
        "convection_exact": "series",
        "laplace_exact": "series",
    },
    "differences": {
        "solveHeat1D": "fd_heat",
        "solveWall": "fd_heat",
        "solveCentred": "fd_advection",
        "solveUpwind": "fd_advection",
        "solveReactor": "fd_advection",
        "solvePlateJacobi": "fd_plate",
        "solvePlateSparse": "fd_plate",
    },
    "advanced": {
        "slab_nodes": "slab_nodes",
        "transient2d": "boxes",
        "line_sweeps": "sweeps",
        "steady3d": "boxes",
        "polar": "polar",
        "momentum_coefficients": "simple_momentum",
        "pressure_correction": "simple_corrections",
        "velocity_correction": "simple_corrections",
        "cavity": "simple_cavity",
    },
}

MODULES = {name: module for names in ASSIGNMENTS.values() for name, module in names.items()}
