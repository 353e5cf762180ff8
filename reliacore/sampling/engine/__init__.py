"""Runs, chunks, random streams, intervals, stopping, and the check of a result."""
