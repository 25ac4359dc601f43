/* Jobs from Python's objects to Python's objects. _native.pyi says what each gives. */
#ifndef FST_OBJECTS_H
#define FST_OBJECTS_H

#include "engine.h"

PyObject *fst_engine_objects(Engine *self, PyObject *const *args, Py_ssize_t count);
PyObject *fst_engine_tag_sents(Engine *self, PyObject *sentences);
/* What fst_engine_tag gives if `as_pairs`, else fst_engine_tags, by way of a batch. */
PyObject *fst_tag_one_list(Engine *self, PyObject *words, int as_pairs);

#endif
