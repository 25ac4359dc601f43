"""Words and tags that mean something to OpenFst, Graphviz, Python, Brill or our own syntax."""

from fst_tagger.grammar.fields import quote
from tests.support import grammar_of

AWKWARD_NAMES = ["STAART", "<eps>", "#", "[x]", "\\", "->", "=", '"', "__class__", "a b", "🙂"]


def awkward_grammar(names=AWKWARD_NAMES):
    """Each name is a word, and its own tag. Before the next name it gets that one's tag."""
    quoted = list(map(quote, names))
    pairs = zip(quoted, quoted[1:], strict=False)
    rules = "".join(f"{old} -> {new} if word[1] = {new}\n" for old, new in pairs)
    return grammar_of(rules, "".join(f"{name} {name}\n" for name in quoted))
