"""A bigram model over ambiguity classes as a transducer (Kempe 1997), on the Brown corpus."""

import time

import numpy as np

from benchmarks.pages import table
from fst_tagger import compile_grammar, evaluate_baseline, info, load
from fst_tagger.formats.readers.corpus import read_corpus
from fst_tagger.learn.hmm.approximation import approximate_hmm
from fst_tagger.learn.hmm.lattice import between_edges, starts_of
from fst_tagger.learn.learner import RuleOptions
from fst_tagger.learn.templates import read_built_in
from fst_tagger.learn.text import TaggedText
from fst_tagger.limits import DEFAULT_STATES
from fst_tagger.progress import silent
from fst_tagger.reference import look_up
from recipes import data


def comparison():
    corpus, test = (read_corpus(path, "xpos") for path in data.BROWN_PARTS)
    options = RuleOptions(read_built_in("hmm"), max_states=DEFAULT_STATES)
    grammar, model = approximate_hmm(corpus, options, silent)
    tagger = compile_grammar(grammar, single=True)

    text, names = TaggedText(test), np.array(model.tags)
    tokens = [look_up(grammar, word) for word in text.words]
    viterbi = names[model.viterbi(tokens, text.word, text.sentence)]
    classes, choices, hmm = model.observe(tokens)
    path, places = between_edges(classes[text.word], text.sentence)
    results = {
        "Viterbi over classes": viterbi,
        "Kempe's n0: the class alone": names[greedy(path, choices, hmm, False)[places]],
        "Kempe's n1: and the tag before": names[greedy(path, choices, hmm, True)[places]],
        "`--method hmm`": np.array([tag for each in test for tag in tagger.tags(each.words)]),
    }
    gold = np.array(text.tags)[text.gold]
    bigram = evaluate_baseline(data.BROWN_PARTS[1], "bigram", data.BROWN_PARTS[0])
    rows = [("`bigram`, over words", f"{bigram.accuracy:.2%}", "")]
    for name, tags in results.items():
        rows.append((name, f"{np.mean(tags == gold):.2%}", f"{np.mean(tags == viterbi):.2%}"))

    sentences = [each.words for each in corpus[::5]]
    machines = [
        (name, f"{states(each):,}", f"{speed(each, sentences):,.0f}")
        for name, each in (
            (f"`--method hmm`, {len(grammar.rules):,} rules", tagger),
            ("`en-ptb`, for comparison", load("en-ptb")),
        )
    ]
    return (
        table(("Tagger", "Accuracy", "Agrees with Viterbi"), rows),
        table(("Machine", "States", "Words a second"), machines),
    )


def greedy(path, choices, hmm, heeds_tag_before):
    """Choose each tag at once and for good, from left to right."""
    starts, tags = starts_of(choices.sizes), [0]
    for observation in path[1:]:
        cells = slice(starts[observation], starts[observation] + choices.sizes[observation])
        scores = hmm.emissions[cells]
        if heeds_tag_before:
            scores = scores * hmm.transitions[tags[-1], choices.tags[cells]]
        tags.append(choices.tags[cells][scores.argmax()])
    return np.array(tags)


def states(tagger):
    return sum(stage["states"] for stage in info(tagger)["stages"])


def speed(tagger, sentences):
    """By processor time, with one call from Python for each sentence."""
    times = []
    for _ in range(3):
        start = time.process_time()
        for words in sentences:
            tagger.tags(words)
        times.append(time.process_time() - start)
    return data.token_count(sentences) / np.median(times)
