"""What to improve: spares for a budget, and new links for a network."""

from reliacore.measures.improvement.links import best_links
from reliacore.measures.improvement.spares import best_spares

__all__ = ["best_links", "best_spares"]
