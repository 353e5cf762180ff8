"""What is read off the exact diagram: importance, bounds, signatures and lifetimes."""
