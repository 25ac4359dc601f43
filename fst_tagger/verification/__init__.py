"""Test and prove that an artifact tags as its grammar does."""
