"""The findings of Brill (1994), on the Brown corpus."""

from collections import Counter, defaultdict
from dataclasses import replace

from benchmarks.pages import table
from fst_tagger import compile_grammar, evaluate, train
from fst_tagger.evaluation.scoring import score
from fst_tagger.formats.readers.corpus import read_corpus
from fst_tagger.grammar.attributes import TokenFacts
from fst_tagger.grammar.model import Entry, Grammar, Settings
from fst_tagger.grammar.rules import GuesserRule
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.contextual import RuleLearner
from fst_tagger.learn.templates import read_built_in
from fst_tagger.learn.text import TaggedText
from fst_tagger.progress import silent
from recipes import data

# The paper's table 2: accuracy and tags a word, by the count of k-best rules.
K_BEST = {
    0: (96.5, 1.0),
    50: (96.9, 1.02),
    100: (97.4, 1.04),
    150: (97.9, 1.1),
    200: (98.4, 1.19),
    250: (99.1, 1.5),
}


def tags_seen(sentences):
    counts = defaultdict(Counter)
    for sentence in sentences:
        for word, tag in zip(sentence.words, sentence.tags, strict=True):
            counts[word][tag] += 1
    return counts


def closed_vocabulary():
    """Table 1. The lexicon also has every tag of every test word, so no word is unknown."""
    corpus, test = (read_corpus(path, "xpos") for path in data.BROWN_PARTS)
    counts, more = tags_seen(corpus), tags_seen(test)
    lexicon = {
        word: Entry(tuple(dict(counts[word].most_common()) | dict(more[word].most_common())))
        for word in counts.keys() | more.keys()
    }
    text, shape = TaggedText(corpus), CHARACTERS.shape
    tokens = [
        TokenFacts(
            word, tags[0], frozenset(tags).intersection(text.tags), False, "lexicon", shape(word)
        )
        for word, tags in ((word, lexicon[word].tags) for word in text.words)
    ]
    learner = RuleLearner(Grammar(Settings(restricted=True)), text, tokens, text.word, (), silent)
    templates = read_built_in("brill").templates
    on_tags = [each for each in templates if all(slot.feature == "tag" for slot in each.slots)]
    start = Grammar(Settings(restricted=True), (), lexicon, (GuesserRule(None, text.tags[1]),))
    rows = []
    for name, chosen, count, paper in (
        ("Tags only", on_tags, 219, 96.9),
        ("Tags and words", templates, 267, 97.2),
    ):
        grammar = replace(start, rules=learner.rules(chosen, count, 2))
        ours = evaluate(data.BROWN_PARTS[1], grammar).accuracy
        rows.append((name, count, f"{paper}%", f"{ours:.2%}"))
    return table(("Templates", "Rules", "Paper", "Ours"), rows)


def open_vocabulary():
    """Unknown words and table 2, from a grammar that is learned with the paper's templates."""
    corpus, test = data.BROWN_PARTS
    grammar = train(corpus, templates="brill", max_rules=267, k_best=True)
    short_guesser = replace(grammar, guesser=grammar.guesser[:149])
    rows = [
        (name, paper, f"{result.unknown_accuracy:.1%}", f"{result.accuracy:.2%}")
        for name, paper, result in (
            ("148", "85.0%", evaluate(test, short_guesser)),
            (f"all {len(grammar.guesser) - 1:,}", "", evaluate(test, grammar)),
        )
    ]
    unknown = table(("Guesser rules", "Paper", "Ours", "Ours, all words"), rows)

    def cells(accuracy, tags):
        return f"{accuracy:.1f}%", f"{tags:.2f}"

    rows = []
    for count in (*K_BEST, len(grammar.k_best)):
        tagger = compile_grammar(replace(grammar, k_best=grammar.k_best[:count]), max_states=20_000)
        result = evaluate(test, tagger, k_best=True)
        paper = cells(*K_BEST[count]) if count in K_BEST else ("", "")
        rows.append((count, *paper, f"{result.accuracy:.2%}", f"{result.tags_per_word:.2f}"))
    result = all_tags_baseline()
    ours = f"{result.accuracy:.2%}", f"{result.tags_per_word:.2f}"
    rows.append(("Baseline: all tags", *cells(99.0, 2.28), *ours))
    return unknown, table(("Rules", "Paper", "Tags a word", "Ours", "Tags a word"), rows)


def all_tags_baseline():
    """Every tag that a word was seen with; for a new word, the five commonest of rare words."""
    corpus, test = (read_corpus(path, "xpos") for path in data.BROWN_PARTS)
    counts = dict(tags_seen(corpus))
    rare = Counter(tag for tags in counts.values() if tags.total() == 1 for tag in tags)
    likeliest = dict(rare.most_common(5))
    words = [word for sentence in test for word in sentence.words]
    choices = (list(counts.get(word, likeliest)) for word in words)
    return score(test, choices, (word in counts for word in words))
