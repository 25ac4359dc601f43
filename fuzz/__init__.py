"""Fuzzers for every parser of the project. `make fuzz` runs them, and limits.md says how."""
