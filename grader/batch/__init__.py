"""Grading a class, from a platform's download to the files to upload. `run` holds the plan."""
