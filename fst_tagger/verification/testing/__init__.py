"""Run an artifact on chosen sentences, in every way of tagging, beside the reference."""
