"""Measurements of speed, memory and coverage. Run them from the root of the repository."""
