"""Splits raw English text. Each module is the twin of a `csrc/text_*` file, rule for rule."""
