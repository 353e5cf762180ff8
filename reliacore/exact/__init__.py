"""Exact answers from a binary decision diagram that is compiled once per structure."""
