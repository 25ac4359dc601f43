"""Show that an artifact tags as its grammar does.

`testing/` runs the artifact on sentences, and `proving/` compares its machines with the rules.
Neither uses the other. Both work on the classes of `abstraction/`, and `verify.py` joins them.
"""
