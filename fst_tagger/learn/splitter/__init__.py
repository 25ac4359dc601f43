"""Learn a splitter from the text and spacing of CoNLL-U. `choosing.py` is the way in."""
