"""Splits raw English text. `csrc/text_*.c` are the twins of these modules, rule for rule."""
