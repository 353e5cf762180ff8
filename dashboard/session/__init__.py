"""A visitor's system, its history and the ways to change or share it."""
