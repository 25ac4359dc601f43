/* The engine's methods for one sentence. They need no batch, which would cost more than the sentence. */
#ifndef FST_SENTENCE_H
#define FST_SENTENCE_H

#include "engine.h"

PyObject *fst_engine_tags(Engine *self, PyObject *words);
PyObject *fst_engine_tag(Engine *self, PyObject *words);
PyObject *fst_engine_kinds(Engine *self, PyObject *args);
PyObject *fst_engine_is_listed(Engine *self, PyObject *kind);
PyObject *fst_engine_walk(Engine *self, PyObject *args);
PyObject *fst_engine_added_tags(Engine *self, PyObject *args);

/* Turns each word of our own list into a pair of the word and its tag. */
int fst_pair_up(const Engine *self, PyObject *words, const u16 *tags);

#endif
