"""Everything that tagging with an artifact needs. It imports the standard library alone."""
