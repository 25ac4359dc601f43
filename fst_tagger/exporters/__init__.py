"""From an artifact to files for other tools: OpenFst transducers, and C source."""
