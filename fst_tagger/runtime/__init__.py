"""A model, and what it works out: kinds, tags, lemmas and features. It knows of no format."""
