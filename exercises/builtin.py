"""The built-in assignments: each exercise, with the module of this package that defines it."""

CORE = {
    "thomas": "course.thomas",
    "explicit": "course.slab",
    "implicit": "course.slab",
    "upwind": "course.convection",
    "hybrid": "course.convection",
    "laplace2d": "course.plate",
}

ASSIGNMENTS = {
    "core": CORE,
    "course": {
        **CORE,
        "steady": "course.steady",
        "crank_nicolson": "course.slab",
        "central": "course.convection",
        "slab_exact": "course.series",
        "convection_exact": "course.series",
        "laplace_exact": "course.series",
    },
    "differences": {
        "solveHeat1D": "differences.heat",
        "solveWall": "differences.heat",
        "solveCentred": "differences.advection",
        "solveUpwind": "differences.advection",
        "solveReactor": "differences.advection",
        "solvePlateJacobi": "differences.plate",
        "solvePlateSparse": "differences.plate",
    },
    "advanced": {
        "slab_nodes": "advanced.slab_nodes",
        "transient2d": "advanced.boxes",
        "line_sweeps": "advanced.sweeps",
        "steady3d": "advanced.boxes",
        "polar": "advanced.polar",
        "momentum_coefficients": "advanced.momentum",
        "pressure_correction": "advanced.corrections",
        "velocity_correction": "advanced.corrections",
        "cavity": "advanced.cavity",
    },
}

MODULES = {name: module for names in ASSIGNMENTS.values() for name, module in names.items()}
