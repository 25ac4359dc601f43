"""What a notebook shows of a result: brief text, and HTML. Each is imported when first shown."""
