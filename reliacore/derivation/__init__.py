"""How to get h by hand: structure functions, factoring and polynomials, as LaTeX."""
