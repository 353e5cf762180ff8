"""From a graph or a circuit to its decision diagram: the order, and the search along it."""
