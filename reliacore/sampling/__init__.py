"""Monte Carlo estimators of Q. None of them uses the exact diagram."""
