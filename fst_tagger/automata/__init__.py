"""Transducers and their algorithms, over plain numbers. Nothing here knows of tags or rules.

There are two types. A `Transducer` is small and may be nondeterministic. A `Machine` is
deterministic, may have millions of arcs, and corrects what it wrote instead of holding it back.
"""
