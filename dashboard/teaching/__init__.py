"""Lessons, exercise sheets and the handout."""
