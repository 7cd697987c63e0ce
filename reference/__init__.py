"""The numerics of the course, its worked problems, and the checks of both."""
