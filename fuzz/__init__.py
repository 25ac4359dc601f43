"""Fuzzers for every parser of the project. `make fuzz` runs them, and docs/limits.md says how."""
