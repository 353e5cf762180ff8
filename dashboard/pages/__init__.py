"""One file for each page: read the state, call reliacore, show the results."""
