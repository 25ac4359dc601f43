"""Pictures of the compiler's machines: what to draw, how to label it, and Graphviz's syntax."""
