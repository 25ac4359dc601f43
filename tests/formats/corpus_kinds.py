"""One small corpus, written in each of the ways that people hold corpora."""

import csv
import io
import json

from fst_tagger.formats.formula_guard import guarded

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


def table(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n", **dialect).writerows(rows)
    return text.getvalue()


def sentence_rows(header, spell=" ".join, numbered=False, **dialect):
    halves = ([*map(spell, map(list, zip(*each, strict=True)))] for each in SENTENCES)
    body = [[n] * numbered + row for n, row in enumerate(halves, 1)]
    return table([header] * bool(header) + body, **dialect)


def stanza(sentence):
    tokens = [
        {"id": n, "text": word, "upos": "X", "xpos": tag, "head": 0}
        for n, (word, tag) in enumerate(sentence, 1)
    ]
    return [{"id": [1, 2], "text": "joined"}, *tokens]


def penn(sentence):
    """Brackets mark noun phrases, and an empty line may come anywhere."""
    first, *rest = ("{}/{}".format(word.replace("/", r"\/"), tag) for word, tag in sentence)
    return f"\n[ {first} ]\n{rest[0]} \n\n" + "".join(f"{token} \n" for token in rest[1:])


def written(header, kept):
    """As `tag --field` has it: each record here has one sentence, and one has none."""
    body = [
        [*kept, record, 1, *(guarded(cell) for cell in pair)]
        for record, each in enumerate(SENTENCES, 2)
        for pair in each
    ]
    return [header, [*kept, 1, "", "", ""], *body]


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
    "json.dump of NLTK's pairs": json.dumps(SENTENCES),
    "json.dump of NLTK's pairs, indented": json.dumps(SENTENCES, indent=1),
    "indented records": "".join(json.dumps(x, indent=2) + "\n" for x in records("words", "pos")),
    "Stanza's document": json.dumps(list(map(stanza, SENTENCES)), indent=2),
    "Stanza's sentences": json_lines(map(stanza, SENTENCES)),
    "CoreNLP's document": json.dumps(
        {"sentences": [{"tokens": [{"word": w, "pos": t} for w, t in x]} for x in SENTENCES]},
        indent=2,
    ),
    "a record for each token": json.dumps(
        [{"sent": s, "word": w, "tag": t} for s, x in enumerate(SENTENCES) for w, t in x]
    ),
    "CoNLL-U Plus, ID last": "# global.columns = FORM XPOS ID\n"
    + rows("{word}\t{tag}\t{n}", before="# text = a\tb\tc\nab\t_\t1-2\n"),
    "CoNLL-U under other comments": "# generator = x\n" + rows(CONLLU),
    "OntoNotes with its documents": "#begin document (nw/doc_01); part 000\n"
    + rows("nw/doc_01   0   {n}   {word}   {tag}   *   -")
    + "\n#end document\n",
    "comments with tabs": rows("{word}\t{tag}", before="# id 7\tdomain=en\n"),
    "comments with tabs, over spaces": rows("{word} {tag} _ O", before="# id 7\tdomain=en\n"),
    "word/TAG under comments": "".join(f"# id 7\tdomain=en\n{x}\n" for x in _TEXT.splitlines()),
    "the output of --field, reordered": table(
        row[::-1] for row in written(["record", "sentence", "token", "tag"], [])
    ),
    "a row for each sentence, declared": "sep=;\n" + sentence_rows(None, delimiter=";"),
    "markup with a bracket in it": '<doc title="a>b">\n' + rows("{word}\t{tag}") + "</doc>\n",
    "documents of one sentence": sheet(
        ["doc", "sentence", "word", "tag"], lambda s, word, tag, **_: ["abcd"[s - 1], 1, word, tag]
    ),
    "a row for each sentence": sentence_rows(None),
    "a row for each sentence, under a header": sentence_rows(["sentence", "tags"]),
    "a row for each sentence, as TSV": sentence_rows(None, numbered=True, delimiter="\t"),
    "lists from pandas": sentence_rows(["", "tokens", "pos_tags"], repr, numbered=True),
    "lists as JSON": sentence_rows(["tokens", "tags"], json.dumps, delimiter=";"),
    "word/TAG in a column": table([["id", "tagged"], *enumerate(_TEXT.splitlines())]),
    "Penn's .pos": "*x* a notice *x*\n\n==========\n" + "".join(map(penn, SENTENCES)),
    "CLAWS, vertical": "0000001 001 **6;0;START     01 NULL\n"
    + rows("000000{s} {n:02}0 {word}   > 93 [{tag}/99] RR@/1", "", f"0000001 002 {'-' * 40}\n"),
    "CLAWS, horizontal": "<text>\n" + rows("{word}_{tag}", "</s>\n", "<s>\n") + "</s>\n</text>\n",
    "CLAWS, a line each": "".join(f"<s> {' '.join(map('_'.join, x))} </s>\n" for x in SENTENCES),
    "CLAWS, as elements": rows('<w id="{s}.{n}" pos="{tag}">{word}</w>', ""),
    "the output of --field": table(
        written(
            ["word", "a\nb", "tag", "record", "sentence", "token", "body_tag"],
            ["# x y z a b", "<s>\n\n1,2", "POS"],
        )
    ),
    "the output of --field, as TSV": table(
        written(["pos", "record", "sentence", "token", "tag"], ['"a']), delimiter="\t"
    ),
    "the output of --field, as plain TSV": "".join(
        "\t".join(map(str, row)) + "\n"
        for row in written(["pos", "record", "sentence", "token", "tag"], ['"a'])
    ),
}
