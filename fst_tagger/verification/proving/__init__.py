"""Prove that the machines of an artifact equal the rules, or find where they may not."""
