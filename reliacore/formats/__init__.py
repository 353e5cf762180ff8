"""Systems in and out: files, networkx graphs, lists of sets and formulas."""
