"""Other programs' graph files, each read into a raw graph."""
