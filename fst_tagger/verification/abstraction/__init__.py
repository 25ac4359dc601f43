"""The endless set of tokens as a few classes, and the rules and the artifact as tables on them."""
