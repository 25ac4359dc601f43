"""The rules behind a tag, as the reference tagger applied them."""
