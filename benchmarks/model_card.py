"""Score the bundled models on EWT test, and write that into their card, grammars/README.md."""

from collections import defaultdict

from benchmarks.everyday import OUR_CASES, failures, read_cases
from benchmarks.pages import publish, table
from fst_tagger import evaluate, info, load
from fst_tagger.formats.readers.corpus import read_corpus
from recipes import data

CARD = "grammars/README.md"
MODELS = ("en-ptb", "en-upos", "en-small")
EVERYDAY = {"Everyday cases": OUR_CASES, "Unseen ones": OUR_CASES.with_stem("everyday-unseen")}
CASES = {
    "In lower case": str.lower,
    "In Title Case": lambda word: word[:1].upper() + word[1:],
    "IN CAPITALS": str.upper,
}


def by_genre(column):
    """A sentence's id begins with its genre."""
    genres = defaultdict(list)
    for each in read_corpus(data.ewt("test"), column):
        name = next(row[0] for row in each.rows if row[0].startswith("# sent_id"))
        genres[name.split()[-1].split("-")[0]].append(list(zip(each.words, each.tags, strict=True)))
    return dict(sorted(genres.items()))


def recased(sentences, recase):
    return [[(recase(word), tag) for word, tag in sentence] for sentence in sentences]


def scores(tagger):
    test = data.tagged(data.ewt("test"), tagger.column)
    whole, facts = evaluate(test, tagger), info(tagger)
    rows = {"**EWT test**": f"**{whole.accuracy:.2%}**"}
    parts = {f"Its {genre}": each for genre, each in by_genre(tagger.column).items()}
    parts |= {name: recased(test, recase) for name, recase in CASES.items()}
    rows |= {name: f"{evaluate(part, tagger).accuracy:.2%}" for name, part in parts.items()}
    rows["Unknown words"] = f"{whole.unknown_accuracy:.1%} of {whole.unknown_tokens:,}"
    rows |= dict.fromkeys(("K-best", *EVERYDAY), "")
    if facts["k_best_rules"]:
        result = evaluate(test, tagger, k_best=True)
        rows["K-best"] = f"{result.accuracy:.2%} at {result.tags_per_word:.2f} tags a word"
    for name, path in EVERYDAY.items() if tagger.column == "xpos" else ():
        cases = read_cases(path)
        rows[name] = f"{len(cases) - len([*failures(tagger, cases)])} of {len(cases)}"
    rows |= {name.title(): f"{facts[name]:,}" for name in ("words", "rules", "states", "symbols")}
    return rows | {"Bytes": f"{facts['bytes']:,}"}


if __name__ == "__main__":
    columns = [scores(load(model)) for model in MODELS]
    rows = [(name, *(column[name] for column in columns)) for name in columns[0]]
    publish(CARD, "scores", table(("", *(f"`{model}`" for model in MODELS)), rows))
