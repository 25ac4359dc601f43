"""Files as bytes: finding, unpacking and decoding them, and saving that loses nothing."""
