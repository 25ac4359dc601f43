"""Bigram hidden Markov models, and the grammars that approximate them."""
