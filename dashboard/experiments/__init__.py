"""Simulations that the pages follow live. Each takes short steps on a shared thread."""
