"""One small corpus, written in each of the ways that people hold corpora."""

import csv
import io
import json

_TEXT = """\
The/DT dogs/NNS ,/, "/`` old/JJ "/'' ones/NNS ,/, barked/VBD ./.
Sell/VB 1/2/CD ;/: keep/VB #/# 1,000/CD (/-LRB- net_worth/NN )/-RRB- !/.
No/DT word/NN of/IN José/NNP 's/POS came/VBD ./.
Birds/NNS sang/VBD ./.
"""
SENTENCES = [[tuple(x.rsplit("/", 1)) for x in line.split()] for line in _TEXT.splitlines()]


def rows(form, between="\n", before=""):
    """`form` may use the sentence's number, the word's place, the word and its tag."""
    return between.join(
        before
        + "".join(
            form.format(s=s, n=n, word=word, lemma=word.lower().rstrip("s") or word, tag=tag) + "\n"
            for n, (word, tag) in enumerate(sentence, 1)
        )
        for s, sentence in enumerate(SENTENCES, 1)
    )


def sheet(header, cells, **dialect):
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", **dialect)
    writer.writerows([header] if header else [])
    index = 0
    for s, sentence in enumerate(SENTENCES, 1):
        for n, (word, tag) in enumerate(sentence, 1):
            writer.writerow(cells(s=s, n=n, index=index, word=word, tag=tag))
            index += 1
    return text.getvalue()


def every_row(s, word, tag, **_):
    return [s, word, tag]


def first_row(s, n, word, tag, **_):
    return [f"Sentence: {s}" * (n == 1), word, tag, "O"]


def records(words, tags, **more):
    return [
        {**more, words: [word for word, _ in each], tags: [tag for _, tag in each]}
        for each in SENTENCES
    ]


def json_lines(values):
    return "".join(json.dumps(value) + "\n" for value in values)


def trees(start, gap, end):
    escapes = {"(": "-LRB-", ")": "-RRB-", "1/2": r"1\/2"}
    leaves = ([f"({tag} {escapes.get(word, word)})" for word, tag in each] for each in SENTENCES)
    return "".join(f"{start}(NP-SBJ (-NONE- *T*-1)){gap}{gap.join(x)}{end}\n" for x in leaves)


NUMBERED = ["sentence_id", "word", "tag"]
KAGGLE = ["Sentence #", "Word", "POS", "Tag"]
CONLLU = "{n}\t{word}\t{lemma}\tX\t{tag}\t_\t_\t_\t_\t_"
KINDS = {
    "word/TAG": _TEXT,
    "word_TAG": "".join(" ".join(map("_".join, each)) + "\n" for each in SENTENCES),
    "word/TAG, one a line": rows("{word}/{tag}"),
    "word_TAG, one a line": rows("{word}_{tag}"),
    "two columns": rows("{word}\t{tag}"),
    "two columns with spaces": rows("{word} {tag}"),
    "a header": "Word\tTag\n" + rows("{word}\t{tag}"),
    "a title and a header": "My corpus, 2024\n\nTOKEN\tPOS tag\n" + rows("{word}\t{tag}"),
    "a header over spaces": "word pos\n" + rows("{word} {tag}"),
    "tags first, under a header": "pos\tword\n" + rows("{tag}\t{word}"),
    "comments": rows("{word}\t{tag}", before="# sent_id = a\n# newpar\n"),
    "CoNLL-2000": rows("{word} {tag} B-NP"),
    "CoNLL-2003": "-DOCSTART- -X- -X- O\n\n" + rows("{word} {tag} I-NP O"),
    "CoNLL-X": rows("{n}\t{word}\t{lemma}\tX\t{tag}\t_\t0\tdep"),
    "CoNLL-2009": rows("{n}\t{word}\t{lemma}\t{lemma}\t{tag}\t{tag}" + "\t_" * 8),
    "OntoNotes": rows("nw/doc_01   0   {n}   {word}   {tag}   *   -"),
    "CoNLL-U": rows(CONLLU, before="# text = a\n"),
    "CoNLL-U under a header": "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC\n".replace(
        " ", "\t"
    )
    + rows(CONLLU),
    "CoNLL-U Plus": "# global.columns = ID FORM XPOS PARSEME:MWE\n" + rows("{n}\t{word}\t{tag}\t*"),
    "CoNLL-U Plus, no ID": "# global.columns = FORM XPOS\n" + rows("{word}\t{tag}"),
    "TreeTagger": rows("{word}\t{tag}\t{lemma}"),
    "TreeTagger with markup": '<text id="a">\n' + rows("{word}\t{tag}\t{lemma}", "</s>\n", "<s>\n"),
    "word, lemma and tag": rows("{word}\t{lemma}\t{tag}"),
    "places and no empty lines": rows("{n}\t{word}\t{tag}", ""),
    "trees, a line each": trees("(ROOT (S ", " ", "))"),
    "trees, indented": "*x* a notice *x*\n" + trees("( (S\n  ", "\n    ", ") )"),
    "CSV": sheet(NUMBERED, every_row),
    "CSV with no header": sheet(None, every_row),
    "CSV with empty rows for sentence ends": sheet(
        ["word", "tag"], lambda word, tag, **_: [word, tag]
    ).replace(",.\n", ",.\n,\n"),
    "CSV, all in quotes": sheet(NUMBERED, every_row, quoting=csv.QUOTE_ALL),
    "CSV with semicolons": "sep=;\n" + sheet(NUMBERED, every_row, delimiter=";"),
    "CSV with a title": "Corpus,,\n,,\n" + sheet(NUMBERED, every_row),
    "CSV, double-spaced": sheet(NUMBERED, every_row).replace("\n", "\n\n"),
    "CSV from pandas": sheet(
        ["", "doc", "id", "token", "pos"],
        lambda index, s, word, tag, **_: [index, "d_1", f"{s}.0", word, tag],
    ),
    "Kaggle's CSV": sheet(KAGGLE, first_row),
    "Kaggle's, as TSV": sheet(KAGGLE, first_row, delimiter="\t"),
    "Kaggle's, with no header": sheet(None, first_row, delimiter=";"),
    "TSV from a spreadsheet": sheet(NUMBERED, every_row, delimiter="\t"),
    "TSV, all in quotes": sheet(NUMBERED, every_row, delimiter="\t", quoting=csv.QUOTE_ALL),
    "TSV with bare quotes": "sent\tword\ttag\n" + rows("s{s}\t{word}\t{tag}", ""),
    "CSV with names for sentences": "My corpus\n"
    + sheet(NUMBERED, lambda s, word, tag, **_: [f"doc_{s}", word, tag]),
    "letters for sentences": sheet(None, lambda s, word, tag, **_: ["abcd"[s - 1], word, tag]),
    "an object for each token": json_lines(
        {"tokens": [{"text": w, "tag": t} for w, t in x]} for x in SENTENCES
    ),
    "JSON lines": json_lines(records("tokens", "tags")),
    "a hub's JSON": json_lines(records("words", "pos_tags", id=1, ner_tags=[0], text="a")),
    "a hub's treebank": json_lines(records("Tokens", "XPOS", upos=[3])),
    "a JSON array": json.dumps(records("tokens", "pos")),
    "an indented JSON array": json.dumps(records("tokens", "labels"), indent=2),
    "NLTK's pairs": json_lines(SENTENCES),
}
