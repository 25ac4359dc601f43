"""The step that finds a pattern of words, for `fst-tagger find` and `Tagger.find`.

    [lemma="be"] RB* VBN ─syntax─▶ tree ─positions─▶ automaton over words ─matcher─▶ matches
                                     └─────values──▶ an automaton over characters for each value

`attributes.py` checks the pattern's names against the model, and says which steps it needs.
"""
