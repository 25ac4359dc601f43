"""The bytes of a `.fst` file: its header, its sections, and the checks on them."""
