"""Checks on models: equivalence with the reference, by test and by proof, and accuracy."""
