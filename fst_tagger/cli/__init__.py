"""The `fst-tagger` command: one module for each subcommand, with no logic of its own."""
