"""What estimators ask of a system: connectivity, cuts and disjoint sets."""
