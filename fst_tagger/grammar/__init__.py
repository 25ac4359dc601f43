"""Grammars: what they hold, their text format, and importers of other formats."""
