"""The problems of a sheet. Each is longer at a higher ``rank``, the level's number from 0."""
