"""Constraint grammars in the syntax of VISL CG-3: its finite-state core."""
