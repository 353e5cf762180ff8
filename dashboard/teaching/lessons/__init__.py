"""Lessons: reading their files, filling in their numbers, and playing them on the real pages."""
