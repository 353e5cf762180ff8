"""Components, structures and systems: immutable values that check themselves."""
