"""The steps of `grader.judge`: run the cases, compare, mark and record."""
