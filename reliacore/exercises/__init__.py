"""Exercises: setting, marking and solving them."""

from reliacore.exercises.pieces import Feedback
from reliacore.exercises.setting import Exercise, exercise

__all__ = ["Exercise", "Feedback", "exercise"]
