"""Gradescope: `archive` builds the autograder, which `run` and `results` are on the service."""
