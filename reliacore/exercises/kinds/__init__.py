"""The kinds of exercise. Each turns a system's table and a seed into a problem."""
