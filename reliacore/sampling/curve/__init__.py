"""Fishman (1987): one run at a sampling point estimates Q at many others."""
