"""Transformation-based error-driven learning (Brill 1994) of a whole grammar."""
