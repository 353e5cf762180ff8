"""Reliacore's own format."""
