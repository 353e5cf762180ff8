"""Browser components. Each folder has a Python function, and a .js and a .css file of its name."""
