"""What fits a Tagger into NLTK and spaCy. Each module imports only what it needs."""
