"""UDPipe 1, trained on a treebank. That takes minutes, so its models are cached."""

import lzma
import time
from importlib.metadata import version

from ufal import udpipe

from benchmarks.cache import cached

# Fewer passes than its defaults of 100 and 20.
TOKENIZER, TAGGER = "epochs=30", "iterations=15"


def trained(treebank):
    """The model's path, and the seconds of processor time that training it took."""

    def make(folder):
        sentences, error = _sentences(treebank), udpipe.ProcessingError()
        start = time.process_time()
        model = udpipe.Trainer.train(
            "morphodita_parsito", sentences, udpipe.Sentences(), TOKENIZER, TAGGER, "none", error
        )
        if error.occurred():
            raise SystemExit(f"UDPipe cannot learn from {treebank}: {error.message}")
        (folder / "seconds").write_text(str(time.process_time() - start))
        (folder / "model").write_bytes(model)

    name = "udpipe-" + treebank.name.partition(".")[0]
    folder = cached(name, make, treebank, version("ufal.udpipe"), TOKENIZER, TAGGER)
    return folder / "model", float((folder / "seconds").read_text())


def annotator(path):
    """A function from raw text to CoNLL-U."""
    model = udpipe.Model.load(str(path))

    def annotate(text):
        pipeline = udpipe.Pipeline(model, "tokenize", udpipe.Pipeline.DEFAULT, "none", "conllu")
        return pipeline.process(text)

    return annotate


def _sentences(treebank):
    reader, found = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
    reader.setText(lzma.decompress(treebank.read_bytes()).decode())
    while reader.nextSentence(sentence := udpipe.Sentence()):
        found.append(sentence)
    return found
