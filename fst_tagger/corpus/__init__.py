"""Readers and writers of tokenized and tagged text. docs/formats.md describes the formats."""
