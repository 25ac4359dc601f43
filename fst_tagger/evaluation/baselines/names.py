"""The baselines' names, apart from their code so that listing them needs no numpy."""

NAMES = (
    "most-frequent",
    "bigram-tag-given-word",
    "bigram",
    "bigram-smoothed",
    "bigram-endings",
    "trigram",
    "variable-memory",
    "maxent",
)
