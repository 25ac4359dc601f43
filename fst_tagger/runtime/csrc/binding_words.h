#ifndef FST_BINDING_WORDS_H
#define FST_BINDING_WORDS_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "internal.h"

/* `words` is a dict from each word to its tag. Returns 0 after raising an error. */
int fst_python_set_words(fst_model *model, PyObject *words);

#endif
