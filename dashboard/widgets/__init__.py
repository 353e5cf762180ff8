"""Browser components. Each is a Python function with a .js and a .css file of the same name."""
