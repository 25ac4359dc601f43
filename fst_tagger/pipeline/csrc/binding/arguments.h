/* Python's lists and strings, as tokens. */
#ifndef FST_ARGUMENTS_H
#define FST_ARGUMENTS_H

#include "versions.h"
#include "../../../csrc/memory.h"

/* A sequence of the words, which may be the caller's own list; and a new list, which no other code can change. */
PyObject *fst_as_sequence(PyObject *words);
PyObject *fst_private_list(PyObject *words);

/* An ASCII string is used in place. Any other is encoded into `buffer`. */
int fst_as_utf8(Memory *memory, Buffer *buffer, PyObject *word, fst_string *utf8);

#endif
