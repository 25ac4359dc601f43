"""Readers and writers of tokenized and tagged text. input-and-output.md describes the formats."""
