"""Other taggers' files, as grammars."""
