"""Find a model by its name or path, open it, and describe it."""
