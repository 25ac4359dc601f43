"""Scores, and the stochastic taggers that rules are measured against."""
