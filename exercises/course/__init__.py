"""The exercises of the assignments `core` and `course`."""
