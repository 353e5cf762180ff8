"""One file for each method: what it is, its options and its true variance."""
