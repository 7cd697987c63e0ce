"""What is asked of students. The names below are all that a new exercise needs."""

from exercises.interface import Aspect, Exercise, Formula, Mistake, Study

__all__ = ["Aspect", "Exercise", "Formula", "Mistake", "Study"]
