"""Learn a grammar from a dictionary and untagged text. unsupervised.md describes the methods."""
