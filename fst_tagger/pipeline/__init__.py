"""The one way from text to its tags, and the `Tagger` that users hold.

    source -> reader -> batch -> steps -> batch -> writer -> target

A *reader* cuts its source into blocks that can be tagged in any order, and fills a *batch* with the
words of each. *Steps* add columns to the batch: tags, k-best tags, lemmas and features, chunks. A
*writer* turns it into bytes, Arrow's buffers or Python's objects.

Each of the three exists twice. C reads and writes the usual layouts without making an object for a
token. It declines any other block, which then goes to the reader and the writer in Python; those
define the result, and they too have the steps run in C where there is a C runtime.

A new format is a file in `formats/readers/` or `formats/writers/`, and an entry in that folder's
`opening.py`. A new step is a function and an entry in `steps.py`.
"""
