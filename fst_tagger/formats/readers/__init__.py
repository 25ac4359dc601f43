"""Each input format, and how to tell which one a file has."""
